/** The name of a user's file in stack frames. It may hold no space or quote. */
export const sourceUrl = (file: string): string =>
  `./${encodeURIComponent(file).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)}`;

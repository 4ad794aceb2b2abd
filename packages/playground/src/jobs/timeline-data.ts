// The user's code can tamper with all that its worker sends, and a frame that showed its HTML could reach the network
// in ways that no policy covers: WebRTC, preconnect. So only a timeline's data crosses over, into a page from before.

const DATA = /(<script type="application\/json"[^>]*>)([^<]*)/;

export const dataOf = (html: string): string => DATA.exec(html)?.[2] ?? '';

export const withData = (html: string, data: string): string =>
  html.replace(DATA, (_, tag: string) => tag + String(data).replaceAll('<', '\\u003c'));

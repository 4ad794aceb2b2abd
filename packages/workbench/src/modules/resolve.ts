const TYPESCRIPT = ['ts', 'mts', 'cts'];
const JAVASCRIPT = ['js', 'mjs', 'cjs'];

/** The paths that a relative import may mean, best first. Without an extension, the importer's own language is. */
export function pathsMeant(id: string, importer: string): string[] {
  const extensions = /ts$/i.test(importer) ? [...TYPESCRIPT, ...JAVASCRIPT] : [...JAVASCRIPT, ...TYPESCRIPT];
  const endings = [...extensions, 'json'].map((extension) => `.${extension}`);
  const folder = id.replace(/\/$/, '');
  // In TypeScript, "./a.js" names a.ts.
  const files = /(^|\/)\.{0,2}$/.test(id)
    ? []
    : [id, id.replace(/(\.[cm]?)js$/, '$1ts'), ...endings.map((end) => id + end)];
  return [...new Set([...files, ...endings.map((end) => `${folder}/index${end}`)])];
}

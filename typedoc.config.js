import { readdirSync, readFileSync } from 'node:fs';
import { Comment, Converter } from 'typedoc';

const manifestOf = (folder) => JSON.parse(readFileSync(`packages/${folder}/package.json`, 'utf8'));
const libraries = readdirSync('packages').filter((folder) => manifestOf(folder).exports?.['.']);

/** TypeDoc names a module by its path, such as `trace/src`. A reader knows it by the name in an import. */
function nameAsImported({ converter }) {
  converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children) {
      const [folder, , entry] = module.name.split('/');
      const { name, description } = manifestOf(folder);
      module.name = entry ? `${name}/${entry}` : name;
      if (!entry) module.comment = new Comment([{ kind: 'text', text: description }]);
    }
  });
}

export default {
  name: 'pintos-ts',
  entryPoints: [
    ...libraries.map((folder) => `packages/${folder}/src/index.ts`),
    'packages/pintos-tests/src/vitest.ts',
    'packages/testkit/src/vitest.ts',
  ],
  tsconfig: 'tsconfig.source.json',
  // That program also holds the tests, which have no annotations. `npm run typecheck` checks the source.
  skipErrorChecking: true,
  plugin: [nameAsImported],
  excludeExternals: true,
  disableSources: true,
  useFirstParagraphOfCommentAsSummary: true,
  navigation: { includeFolders: false },
  readme: 'none',
  treatWarningsAsErrors: true,
  out: 'reference',
};

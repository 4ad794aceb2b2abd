import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { Slot, workOnNamesakes } from '../src/work/slot.js';
import { isFolderName, submissionOf, zipOf } from '../src/work/submission.js';
import { newWork } from '../src/work/work.js';
import { filesOf, JOBS, roundRobin } from './support.js';

describe('saved work', () => {
  const first = { title: 'Project 1', folder: 'p1', starters: [{ name: 'a.ts', text: '' }] };
  const work = newWork(filesOf({ 'a.ts': 'mine' }));

  /** As in `localStorage`, the keys are its only properties of its own. */
  function storeWith(assignment) {
    const entries = Object.create({
      getItem: (key) => entries[key] ?? null,
      setItem: (key, text) => (entries[key] = text),
    });
    const store = () => entries;
    new Slot(store, undefined, assignment).save(work);
    new Slot(store, '#v1.link', assignment).save(work);
    return store;
  }

  test('stays when the instructions or the tests change', () => {
    const [store, again] = [storeWith(first), { ...first, instructions: 'new' }];
    expect([new Slot(store, undefined, again).load(), workOnNamesakes(store, again)]).toEqual([work, []]);
  });

  test.each([
    ['the plain page', undefined, undefined],
    ['another title', { ...first, title: 'Project 2' }, []],
    ['another folder, where it is offered', { ...first, folder: 'p2' }, [work]],
    ['other starters, where it is offered', { ...first, starters: [] }, [work]],
  ])('is not shared with %s', (_, other, offered) => {
    const store = storeWith(first);
    for (const link of [undefined, '#v1.link']) expect(new Slot(store, link, other).load()).toBeUndefined();
    expect(other && workOnNamesakes(store, other)).toEqual(offered);
  });
});

describe('a submission', () => {
  test('is one folder with the schedulers and what they import, and no scheduler that was put aside', () => {
    const files = filesOf({
      'priority.ts': `import { a } from './a.js'; ${roundRobin()}`,
      'a.ts': "import './b'; // Zoë",
      'b.ts': "import './a.js';",
      'jobs.csv': JOBS,
    });
    const submission = submissionOf([...files, { name: 'priority-2.ts', kind: 'helper', text: roundRobin() }]);
    const unpacked = unzipSync(zipOf('Zoë B', submission.files));
    expect(Object.keys(unpacked)).toEqual(['Zoë B/priority.ts', 'Zoë B/a.ts', 'Zoë B/b.ts']);
    expect([strFromU8(unpacked['Zoë B/a.ts']), submission.warnings]).toEqual([files[1].text, []]);
  });

  test('warns of an import that only the page would find', () => {
    const files = filesOf({ 'priority.ts': `import './lib/a.js'; ${roundRobin()}`, 'a.ts': '' });
    expect(submissionOf(files).warnings).toEqual([expect.stringContaining('Write "./a.ts"')]);
  });

  test('needs a name that a folder can have', () => {
    expect(["Zoë O'Neil", '李 明', 'a.b-12', '__proto__'].filter((name) => !isFolderName(name))).toEqual([]);
    expect(['', '..', '.a', 'a.', 'a/b', 'a\\b', 'a:b', 'a\nb', 'CON', 'a'.repeat(61)].filter(isFolderName)).toEqual(
      [],
    );
  });
});

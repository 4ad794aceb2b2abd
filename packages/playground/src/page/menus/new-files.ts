import { freeName, withKinds } from '../../work/files.js';
import { workOnNamesakes } from '../../work/slot.js';
import type { WorkFile } from '../../work/work.js';
import { button, byId, fill } from '../base/dom.js';
import { notify } from '../base/notices.js';
import type { App } from '../running/app.js';
import { addFiles } from '../state/adding.js';

const scheduler = (
  name: string,
): string => `import { defineScheduler, Queue, type Thread } from '@pintos-ts/kernel-core';

export default defineScheduler({
  name: '${name}',
  create(host) {
    const ready = new Queue<Thread>();
    return {
      enqueue: (thread) => ready.push(thread),
      pick: () => ready.pop(),
    };
  },
});
`;

const program = (): string => `import type { KernelApi, Task } from '@pintos-ts/kernel-core';

export default function* main({ thread, cpu, print }: KernelApi): Task {
  yield* thread.create('worker', function* () {
    yield* cpu.compute(6);
    print('the worker is done');
  });
  yield* cpu.compute(10);
}
`;

const workload = (): string => `threads:
  - name: reader
    steps: [{ run: 2 }, { sleep: 5 }, { run: 2 }]
  - name: cruncher
    arrival: 1
    steps: [{ run: 12 }]
`;

const table = (): string => 'name,arrival,burst\nA,0,8\nB,1,4\nC,2,2\n';

const BLANKS: readonly (Omit<WorkFile, 'text'> & { label: string; text: (stem: string) => string })[] = [
  { label: 'Job table, to paste into', name: 'table.txt', kind: 'workload', text: table },
  { label: 'Workload', name: 'workload.yaml', kind: 'workload', text: workload },
  { label: 'Thread program', name: 'program.ts', kind: 'program', text: program },
  { label: 'Scheduler', name: 'mine.ts', kind: 'scheduler', text: scheduler },
];

export function connectNewFiles({ workspace, content, editor }: App): void {
  const menu = byId('new');
  async function add(files: readonly WorkFile[]): Promise<void> {
    menu.hidePopover();
    if (await addFiles(workspace, content, files)) editor.focus(files[0]?.text === table());
  }
  const blanks = BLANKS.map(({ label, name: wanted, kind, text }) =>
    button(label, () => {
      const name = freeName(workspace.work.files, wanted);
      void add([{ name, kind, text: text(name.replace(/\.\w+$/, '')) }]);
    }),
  );
  const namesakes = content.assignment ? workOnNamesakes(() => localStorage, content.assignment) : [];
  const copies = namesakes.map(({ files }, index) =>
    button(`My work on another version${namesakes.length > 1 ? ` (${index + 1})` : ''}`, () => void add(files)),
  );
  const isUntouched = workspace.work.files.every((file) => content.starters.some(({ text }) => text === file.text));
  if (copies.length > 0 && isUntouched) {
    notify('saved', 'This browser has your work on another assignment of this title. To copy it here, open New.');
  }
  fill(
    menu,
    ...blanks,
    button("The course's starters", () => void add(withKinds(content.starters))),
    ...copies,
  );
}

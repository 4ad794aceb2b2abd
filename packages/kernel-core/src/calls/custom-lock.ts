import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import { LockData } from '../state/waitables.js';
import { setHolder } from '../sync/custom-lock.js';
import type { CustomLock } from '../types/program.js';
import type { Thread } from '../types/thread.js';
import { checkOwnThread } from './checks.js';
import { enter } from './gate.js';

export class KernelCustomLock extends LockData implements CustomLock {
  setHolder(given: Thread | undefined): void {
    const { core } = this;
    enter(core, 'customLock.setHolder');
    const thread = given === undefined ? undefined : checkOwnThread(core, 'customLock.setHolder', given);
    if (thread && (thread.isIdle || thread.status === 'dying')) {
      misuse(core, `customLock.setHolder(): ${show(thread.name)} is no live thread`);
    }
    setHolder(core, this, thread);
  }
}

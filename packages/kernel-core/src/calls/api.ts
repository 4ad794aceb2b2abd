import type { Device } from '@pintos-ts/hw-timer';
import { print } from '../report/console.js';
import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import type { Core } from '../state/core.js';
import { Mode } from '../state/mode.js';
import type { LockData } from '../state/waitables.js';
import type { KernelApi, SyncCalls } from '../types/program.js';
import type { Thread } from '../types/thread.js';
import { checkInteger, checkName } from './checks.js';
import { KernelCondition } from './condition.js';
import { cpuCalls } from './cpu.js';
import { KernelCustomLock } from './custom-lock.js';
import { enter } from './gate.js';
import { interruptCalls } from './intr.js';
import { KernelLock } from './lock.js';
import { KernelSemaphore } from './semaphore.js';
import { KernelSpinlock } from './spinlock.js';
import { threadCalls } from './thread.js';
import { timerCalls } from './timer.js';

export function createApi(core: Core): KernelApi {
  return {
    thread: threadCalls(core),
    timer: timerCalls(core),
    sync: syncCalls(core),
    cpu: cpuCalls(core),
    intr: interruptCalls(core),
    port<Port>(device: Device<Port>): Port {
      enter(core, 'port');
      if (!core.ports.has(device))
        misuse(core, `port(): the kernel was built without the device ${show(device?.name)}`);
      return core.ports.get(device) as Port;
    },
    print(text) {
      const thread = enter(core, 'print');
      print(core, String(text), core.mode === Mode.Thread ? thread : undefined);
    },
  };
}

function syncCalls(core: Core): SyncCalls {
  let unnamed = 0;
  function nameFor(call: string, name = `#${++unnamed}`): string {
    enter(core, call);
    checkName(core, call, name);
    return name;
  }
  return {
    semaphore(value, name) {
      const semaphore = new KernelSemaphore(core, nameFor('sync.semaphore', name));
      checkInteger(core, 'sync.semaphore', 'the value', value, 0);
      semaphore.count = value;
      semaphore.isUsedAsLock = value === 1;
      return semaphore;
    },
    lock: (name, params) => withParams(new KernelLock(core, nameFor('sync.lock', name)), params),
    customLock: (name, params) => withParams(new KernelCustomLock(core, nameFor('sync.customLock', name)), params),
    spinlock: (name) => new KernelSpinlock(core, nameFor('sync.spinlock', name)),
    condition: (name) => new KernelCondition(core, nameFor('sync.condition', name)),
  };
}

/** Only an object counts: `names.map(sync.lock)` passes an index. */
function withParams<AnyLock extends LockData>(lock: AnyLock, params: Thread['params'] | undefined): AnyLock {
  if (typeof params === 'object' && params !== null) lock.params = params;
  return lock;
}

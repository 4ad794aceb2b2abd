import { TIMER_LINE } from '@pintos-ts/hw-timer';
import { messageOf, misuse, unwind } from '../report/panic.js';
import { show } from '../report/text.js';
import { fromNow, setAlarm } from '../sched/alarms.js';
import type { Core } from '../state/core.js';
import { Mode } from '../state/mode.js';
import type { Tcb } from '../state/tcb.js';
import { setInterrupts } from '../time/interrupts.js';
import { ALARM_LINE } from '../types/constants.js';
import type { InterruptCalls, InterruptLevel } from '../types/program.js';
import type { Task } from '../types/thread.js';
import { checkTicks, functionKind } from './checks.js';
import { checkNoSpinlock, enter, enterFromThread, issue, query } from './gate.js';

export function interruptCalls(core: Core): InterruptCalls {
  function changeLevel(name: string, level: InterruptLevel): Task<InterruptLevel> {
    enterFromThread(core, name);
    if (level !== 'on' && level !== 'off') misuse(core, `${name}(): a level is 'on' or 'off', got ${show(level)}`);
    if (level === 'on') checkNoSpinlock(core, name);
    return issue(core, name, setLevel, level);
  }
  return {
    disable: () => changeLevel('intr.disable', 'off'),
    enable: () => changeLevel('intr.enable', 'on'),
    setLevel: (level) => changeLevel('intr.setLevel', level),
    getLevel() {
      query(core);
      return core.machine.interrupts.enabled && core.cpu.running.interruptsOn ? 'on' : 'off';
    },
    context() {
      query(core);
      return core.mode === Mode.Handler;
    },
    register(line, handler) {
      enter(core, 'intr.register');
      register(core, line, handler);
    },
    after(ticks, handler) {
      enter(core, 'intr.after');
      checkTicks(core, 'intr.after', 'ticks', ticks);
      return setAlarm(core, fromNow(core, ticks), asHandler(core, 'intr.after', handler));
    },
    yieldOnReturn() {
      enter(core, 'intr.yieldOnReturn');
      if (core.mode !== Mode.Handler)
        misuse(core, 'intr.yieldOnReturn() is for handlers; a thread calls thread.yield()');
      core.cpu.requestSwitch('interrupt');
    },
  };
}

function setLevel(core: Core, thread: Tcb, level: InterruptLevel): void {
  thread.result = thread.interruptsOn ? 'on' : 'off';
  setInterrupts(core, thread, level === 'on');
}

function register(core: Core, line: number, handler: () => void): void {
  const checked = asHandler(core, 'intr.register', handler);
  if (line === TIMER_LINE || line === ALARM_LINE) misuse(core, `intr.register(): line ${line} is the kernel's own`);
  try {
    core.machine.interrupts.register(line, checked);
  } catch (error) {
    misuse(core, `intr.register(): ${messageOf(error)}`);
  }
}

function asHandler(core: Core, call: string, handler: () => void): () => void {
  if (typeof handler !== 'function' || functionKind(handler) !== '') {
    misuse(core, `${call}(): a handler may not block, so it must be a plain function, not a generator or async`);
  }
  return () => {
    core.handlersRun++;
    handler();
    // The handler caught the error that its own panic threw.
    if (core.ending !== undefined) unwind();
  };
}

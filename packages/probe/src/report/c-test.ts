import { isCrash, type Fault } from '../judge/fault.js';
import { objectName } from '../judge/words.js';
import type { Run } from '../log/run.js';
import { durationOf, nameOf, type Script, type Step, type Workload } from '../workloads/workload.js';
import { bodyOf, callOf, objectsOf } from './c-calls.js';

/** A PintOS test that makes the same calls, and fails if they go the same way. It takes the place of `probe.c`. */
export function cTestOf(run: Run, fault: Fault, title: string): string {
  const { workload, policy, start, frequency } = run;
  const objects = new Map(
    workload
      .flatMap(({ steps }) => steps)
      .flatMap((step) => objectsOf(step).map((kind) => [objectName(kind, step.arg), kind])),
  );
  const startTick =
    policy === 'mlfqs'
      ? `(timer_ticks () / TIMER_FREQ + 1) * TIMER_FREQ + ${start % frequency}`
      : 'timer_ticks () / 4 * 4 + 8';
  const computes = workload.some(({ steps }) => steps.some(({ call }) => call === 'compute'));
  return `${comment(`${title}.`, `Seen: ${fault.seen}`, `Required: ${fault.required}`)}

/* Copy this file over tests/threads/probe.c, run make, and in threads/build:

       pintos --qemu --gdb -- -q ${policy === 'mlfqs' ? '-mlfqs ' : ''}run probe

   In pintos-gdb, "break ${isCrash(fault) ? 'debug_panic' : 'bug_shown'}" stops where it has gone wrong.
   "pintos-ts probe add" puts the probe back. */

#include <debug.h>
#include <stdio.h>
#include <string.h>
#include "devices/timer.h"
#include "threads/interrupt.h"
#include "threads/synch.h"
#include "threads/thread.h"

void test_probe (void);

static int64_t start;
${[...objects].map(([name, kind]) => `static struct ${STRUCTS[kind]} ${name};\n`).join('')}${isCrash(fault) ? '' : watcher(run, fault)}${computes ? compute(fault) : ''}
${workload
  .map((script, thread) => body(script, thread, workload, !isCrash(fault)))
  .reverse()
  .join('\n')}
void
test_probe (void)
{
  ASSERT (${policy === 'mlfqs' ? '' : '!'}thread_mlfqs);
${[...objects].map(([name, kind]) => `  ${kind}_init (&${name}${kind === 'sema' ? ', 0' : ''});\n`).join('')}${policy === 'mlfqs' ? '' : '  thread_set_priority (PRI_MIN);\n'}  start = ${startTick};
  ${callOf({ call: 'create', arg: 0 }, workload)};
  timer_sleep (start + ${durationOf(workload)} - timer_ticks ());
${fault.symptom === 'never runs' ? "  if (*wrong_course == '\\0' && same)\n    bug_shown ();\n" : ''}  printf ("(probe) The bug did not show.\\n");
}
`;
}

const STRUCTS = { lock: 'lock', sema: 'semaphore', cond: 'condition' };

const GETTERS: Partial<Record<Fault['symptom'], [string, 'loadAvg' | 'recentCpu' | 'nice']>> = {
  load_avg: ['thread_get_load_avg', 'loadAvg'],
  recent_cpu: ['thread_get_recent_cpu', 'recentCpu'],
  nice: ['thread_get_nice', 'nice'],
};

const wrapped = (text: string, width: number): string[] =>
  text.match(new RegExp(`\\S.{0,${width}}(?= |$)|\\S+`, 'g')) ?? [];

/** A kernel's own message may be among the sentences, and must not end the comment. */
const comment = (...sentences: string[]): string =>
  `/* ${sentences.map((text) => wrapped(text.replace(/\*\/|\/\*|[^ -~]/g, ' '), 72).join('\n   ')).join('\n\n   ')} */`;

function watcher({ entries, start }: Run, fault: Fault): string {
  const shown = entries.slice(0, fault.entry + 1);
  const course = shown.map(({ thread, priority, tick }) => `${nameOf(thread)}${priority}@${tick - start}`).join(' ');
  const [getter, field] = GETTERS[fault.symptom] ?? [];
  const figure = field ? ` && ${getter} () == ${shown.at(-1)?.[field]}` : '';
  const check =
    fault.symptom === 'never runs' ? '' : `\n  if (same && *wrong_course == '\\0'${figure})\n    bug_shown ();`;
  return `
/* Who reached each note(), at what priority, and in which tick. */
static const char *wrong_course =${wrapped(course, 70)
    .map((line) => `\n  "${line} "`)
    .join('')};
static bool same = true;

static void NO_INLINE
bug_shown (void)
{
  PANIC ("the bug has shown");
}

static void
note (void)
{
  enum intr_level old_level = intr_disable ();
  char now[32];
  int length = snprintf (now, sizeof now, "%s%d@%d ", thread_name (),
                         thread_get_priority (), (int) (timer_ticks () - start));

  same = same && strstr (wrong_course, now) == wrong_course;
  if (same)
    wrong_course += length;${check}
  intr_set_level (old_level);
}
`;
}

const compute = (fault: Fault): string => `
static void
compute (int ticks)
{
  while (ticks-- > 0)
    {
      int64_t now = timer_ticks ();
${isCrash(fault) ? '' : '      note ();\n'}      while (timer_ticks () == now)
        continue;
    }
}
`;

function body({ steps }: Script, thread: number, workload: Workload, notes: boolean): string {
  const noted = (statement = ''): string => `${notes ? 'note (); ' : ''}${statement}`.trimEnd();
  const tried = new Set<number>();

  function lineOf(step: Step): string {
    const { call, arg } = step;
    if (call === 'compute') return `compute (${arg});`;
    if (call === 'look') return noted();
    if (call === 'try') tried.add(arg);
    const statement = noted(`${callOf(step, workload)};`);
    if (call !== 'release' || !tried.delete(arg)) return statement;
    return `if (lock_held_by_current_thread (&${objectName('lock', arg)})) { ${statement} }`;
  }

  const lines = [thread === 0 ? 'timer_sleep (start - timer_ticks ());' : '', ...steps.map(lineOf), noted()];
  return `static void\n${bodyOf(thread)} (void *aux UNUSED)\n{\n${lines.map((line) => line && `  ${line}\n`).join('')}}\n`;
}

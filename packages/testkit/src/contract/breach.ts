/** One way in which a scheduler broke the contract. */
export interface Breach {
  /**
   * - `lost`: a ready thread never came out of `pick`.
   * - `idle`: `pick` returned nothing although it still had a ready thread.
   * - `not-ready`: `pick` returned a thread twice, or one that is blocked, has exited or is on another CPU.
   * - `invalid`: a method threw, or gave an answer that the kernel cannot use, such as a thread for a CPU that its
   *   affinity leaves out.
   * - `endless`: a finite workload did not end.
   * - `unrepeatable`: two runs of one workload differed.
   */
  readonly rule: 'lost' | 'idle' | 'not-ready' | 'invalid' | 'endless' | 'unrepeatable';
  /** The method at fault. There are two if no outside view can tell them apart. */
  readonly methods: readonly string[];
  /** Set if the fault only came to light in that method: an earlier call may have done the damage. */
  readonly untraced?: true;
  readonly message: string;
  /** The kernel's last calls to the scheduler, with their answers. */
  readonly calls: readonly string[];
}

const HEADLINES: Record<Breach['rule'], string> = {
  lost: 'A ready thread is lost',
  idle: 'The CPU idles while work is ready',
  'not-ready': 'A thread is picked that is not ready',
  invalid: 'A method fails',
  endless: 'A finite workload does not end',
  unrepeatable: 'Runs do not repeat',
};

export function describeBreach({ rule, methods, untraced, message, calls }: Breach): string {
  const named = methods.map((method) => `${method}()`).join(' or ');
  return [
    `${HEADLINES[rule]}. ${untraced ? `It shows in ${named}; an earlier call may be at fault.` : `At fault: ${named}`}`,
    message,
    '',
    'The last calls to the scheduler:',
    ...calls.map((call) => `  ${call}`),
  ].join('\n');
}

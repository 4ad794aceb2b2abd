/** One way in which a scheduler broke the contract. */
export interface Breach {
  /**
   * - `lost`: a ready thread never came out of `pick`.
   * - `idle`: `pick` returned nothing although it still had a ready thread.
   * - `not-ready`: `pick` returned a thread twice, or one that is blocked or has exited.
   * - `invalid`: a method threw, or gave an answer that the kernel cannot use.
   * - `endless`: a finite workload did not end.
   * - `unrepeatable`: two runs of one workload differed.
   */
  readonly rule: 'lost' | 'idle' | 'not-ready' | 'invalid' | 'endless' | 'unrepeatable';
  /** The method at fault. There are two if no outside view can tell them apart. */
  readonly methods: readonly string[];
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

export function describeBreach({ rule, methods, message, calls }: Breach): string {
  return [
    `${HEADLINES[rule]}. At fault: ${methods.map((method) => `${method}()`).join(' or ')}`,
    message,
    '',
    'The last calls to the scheduler:',
    ...calls.map((call) => `  ${call}`),
  ].join('\n');
}

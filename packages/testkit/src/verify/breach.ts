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

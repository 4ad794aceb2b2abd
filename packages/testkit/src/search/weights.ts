import type { ThreadData } from '@pintos-ts/workload';

/** Each step of nice is worth a quarter more, as in Linux. */
export const weightOf = (nice: number): number => 1024 / 1.25 ** nice;

export const ticketsFor = (nice: number): number => Math.round(weightOf(nice));

/** Whether a thread asks for one share in two ways. To change just one of them would make a fair scheduler look unfair. */
export const hasMatchingTickets = ({ nice = 0, params }: Pick<ThreadData, 'nice' | 'params'>): boolean =>
  params?.tickets === ticketsFor(nice);

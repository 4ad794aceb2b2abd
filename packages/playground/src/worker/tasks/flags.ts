export const flagsIn = (typed: string): string[] => typed.split(/\s+/).filter(Boolean);

export const choosesScheduler = (flag: string): boolean => /^-(mlfqs$|sched=)/.test(flag);

/** A score out of 100, for people to read. */
export const percentText = (score: number): string => `${score.toFixed(1)}%`;

/** The same for JSON and CSV. */
export const roundedScore = (score: number): number => Math.round(score * 100) / 100;

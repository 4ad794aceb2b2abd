// bundle-page.mjs makes these from src/page.
export const script: string;
export const style: string;
export const body: string;

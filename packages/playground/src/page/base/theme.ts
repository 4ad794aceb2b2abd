import { byId } from './dom.js';

export type Theme = 'light' | 'dark';

export const theme = (): Theme => document.documentElement.dataset.theme as Theme;

/** The theme follows the system's, and the button changes it. */
export function connectTheme(onChange: () => void): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  function set(isDark: boolean): void {
    document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
    onChange();
  }
  set(system.matches);
  system.onchange = () => set(system.matches);
  byId('theme').onclick = () => set(theme() !== 'dark');
}

import { create } from 'zustand';

const KEY = 'smilebench-theme';
const system = matchMedia('(prefers-color-scheme: dark)');

function remembered(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

const useTheme = create(() => ({ dark: remembered() ? remembered() === 'dark' : system.matches }));
function paint({ dark }: { dark: boolean }): void {
  document.documentElement.style.colorScheme = dark ? 'dark' : 'light';
}

paint(useTheme.getState());
useTheme.subscribe(paint);
system.addEventListener('change', () => remembered() ?? useTheme.setState({ dark: system.matches }));

export const useIsDark = (): boolean => useTheme((theme) => theme.dark);

export function toggleTheme(): void {
  const dark = !useTheme.getState().dark;
  useTheme.setState({ dark });
  try {
    if (dark === system.matches) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, dark ? 'dark' : 'light');
  } catch {
    // The choice then lasts for this visit.
  }
}

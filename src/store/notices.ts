import { create } from 'zustand';

export interface Notice {
  text: string;
  tone: 'info' | 'error';
  details?: string[];
  action?: { label: string; run(): void };
}

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export const dismiss = (notice: Notice): void =>
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));

/** An error stays until it is dismissed. Other news gives way to the next, and fades unless it has more to show. */
export function notify(
  text: string,
  tone: Notice['tone'] = 'info',
  extras: Pick<Notice, 'details' | 'action'> = {},
): void {
  const notice = { text, tone, ...extras };
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((other) => other.tone === 'error' && other.text !== text).slice(-2), notice],
  }));
  if (tone === 'info' && !extras.details) setTimeout(() => dismiss(notice), 7000);
}

import { create } from 'zustand';

export interface Notice {
  text: string;
  tone: 'info' | 'error';
  details?: string[];
  action?: { label: string; run(): void };
  otherAction?: Notice['action'];
  /** Milliseconds until it fades. */
  lasts?: number;
}

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

/** Of the notices that are not errors, the one on show. */
export const latestNews = (): Notice | undefined => useNotices.getState().notices.find(({ tone }) => tone === 'info');

export const dismiss = (notice: Notice): void =>
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));

/** An error stays until it is dismissed. Other news gives way to the next, and fades unless it has more to show. */
export function notify(text: string, tone: Notice['tone'] = 'info', extras: Omit<Notice, 'text' | 'tone'> = {}): void {
  const notice = { text, tone, ...extras };
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((other) => other.tone === 'error' && other.text !== text).slice(-2), notice],
  }));
  const lasts = extras.lasts ?? (extras.details ? Infinity : 7000);
  if (tone === 'info' && lasts < Infinity) setTimeout(() => dismiss(notice), lasts);
}

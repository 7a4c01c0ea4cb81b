import { useEffect, useState } from 'react';
import { callEngine } from '../../state/jobs/pool.ts';
import { counted, plain } from '../../text/format.ts';

interface PastedHistory {
  spots: number[];
  /** What was read, and what was assumed. */
  summary?: string;
  problem?: string;
}

const NONE: PastedHistory = { spots: [] };

async function read(text: string): Promise<PastedHistory> {
  if (!text.trim()) return NONE;
  try {
    const { spots, warnings } = await callEngine((engine) => engine.readSpotHistory(text));
    const span = `${counted(spots.length, 'spot')}, from ${plain(spots[0])} to ${plain(spots[spots.length - 1])}.`;
    return { spots, summary: [span, ...warnings.map(({ message }) => message)].join(' ') };
  } catch (error) {
    return { ...NONE, problem: (error as Error).message };
  }
}

/** The spots in a pasted text, as a worker reads them. */
export function useSpotHistory(text: string): PastedHistory {
  const [history, setHistory] = useState(NONE);
  useEffect(() => {
    let isWanted = true;
    void read(text).then((next) => isWanted && setHistory(next));
    return () => {
      isWanted = false;
    };
  }, [text]);
  return history;
}

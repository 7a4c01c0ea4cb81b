import { useState, type ReactNode } from 'react';
import { PILLAR_PATTERN } from '../../../src-worker/format/quote-keys.ts';
import { parseCells, type CellFormat, type Parsed } from '../../parts/controls/cell-values.ts';
import { Labelled } from '../../parts/controls/controls.tsx';
import { levelDigits } from '../../shared/use-expiry.tsx';
import { useJob } from '../../state/jobs/use-job.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { fixed } from '../../text/format.ts';

const WHEN: CellFormat = { kind: 'when' };
const STRIKE: CellFormat = { kind: 'number', isLevel: true, words: PILLAR_PATTERN };

/** The implied vol at any date and strike. */
export function VolReader(): ReactNode {
  const digits = levelDigits(useWorkspace().market.spot);
  const [texts, setTexts] = useState(['', 'ATM']);
  const [parsed, setParsed] = useState<Parsed[]>([]);
  const [expiry, strike] = parsed.map(({ value }) => value);
  const { data, fault, stale } = useJob(
    'vol',
    expiry !== undefined && strike !== undefined ? { expiry, strike } : undefined,
    'vol',
  );
  const change = (next: string[]): void => {
    setTexts(next);
    parseCells(
      [
        { text: next[0], format: WHEN },
        { text: next[1], format: STRIKE },
      ],
      setParsed,
    );
  };
  const problem = parsed.find(({ reason }) => reason)?.reason ?? fault?.message;
  const beyond = data?.warnings.filter(({ code }) => code === 'extrapolated').map(({ message }) => message);
  return (
    <div className="toolbar" role="group" aria-label="Read a vol">
      {['Read the vol at', 'and strike'].map((label, n) => (
        <Labelled key={label} label={label}>
          {(id) => (
            <input
              id={id}
              style={{ width: '8.5em' }}
              value={texts[n]}
              placeholder={n ? '1.25 or 25C' : '4M or a date'}
              autoComplete="off"
              onChange={({ target }) => change(texts.with(n, target.value))}
            />
          )}
        </Labelled>
      ))}
      <output className={stale ? 'stale' : undefined}>
        {problem ??
          (data && (
            <>
              <strong>{fixed(100 * data.vol, 3)}%</strong> at {fixed(data.strike, digits)}; the forward is{' '}
              {fixed(data.forward, digits)}. {beyond?.join(' ')}
            </>
          ))}
      </output>
    </div>
  );
}

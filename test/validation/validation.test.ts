import { describe, expect, it } from 'vitest';
import { PRESETS } from '../../src/state/presets/index.ts';
import { validate, type ValidationReport } from '../../src-worker/index.ts';
import { FLAT } from '../support/flat.ts';
import { SKEWED } from '../support/workspaces.ts';

const failures = ({ results }: ValidationReport): string[] =>
  results.filter(({ status }) => status === 'fail').map(({ check }) => check);

describe('the validation report', () => {
  it.each(['lv', 'slv'] as const)('passes EURUSD 2012 under %s', (model) => {
    const report = validate(PRESETS['eurusd-2012'], { models: [model] });
    expect(failures(report)).toEqual([]);
    expect(report.passed).toBe(true);
  });

  it('fails the arbitrage preset', () => {
    const report = validate({ ...PRESETS.arbitrage, settings: { mc: { paths: 4096 } } }, { models: ['lv'] });
    expect(failures(report)).toEqual(expect.arrayContaining(['arbitrage', 'repricing']));
    expect(report.passed).toBe(false);
  });

  it('fails a coarse grid', () => {
    const report = validate(
      { ...SKEWED, settings: { pde: { spotNodes: 12, timeSteps: 3 }, mc: { paths: 4096 } } },
      { models: ['lv'] },
    );
    expect(failures(report)).not.toContain('arbitrage');
    expect(report.passed).toBe(false);
  });

  it('keeps a user’s text as text', () => {
    const text = '</title></pre><img src="x"><script>';
    const trades = [{ id: text, type: 'vanilla', option: 'call', strike: 1.3, expiry: 3 } as const];
    const { html } = validate(
      { ...FLAT, title: text, note: text, trades, settings: { mc: { paths: 1024 } } },
      { models: ['bs'] },
    );
    expect(html).not.toMatch(/<img|<script/);
    expect(html).toContain('&#60;script&#62;');
  });
});

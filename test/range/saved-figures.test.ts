import { expect, it } from 'vitest';
import { parseWorkspace, range } from '../../src-worker/index.ts';
import { rangeHtml } from '../../src-worker/validation/saved-report.ts';
import { FLAT, withMarket } from '../support/flat.ts';
import { withTrades } from '../support/workspaces.ts';

it('a saved report does not round away a small trade beside a large one', () => {
  const forward = { type: 'forward', strike: 1, expiry: 1 } as const;
  const still = withMarket(FLAT, { spot: 1.25, domestic: 0, foreign: 0 });
  const workspace = withTrades(still, [{ ...forward, notional: 1e6 }, forward]);
  const html = rangeHtml(parseWorkspace(workspace), range(workspace, { model: 'bs' }));
  expect(html).toContain('<td>250,000</td>');
  expect(html).toContain('<td>0.25000</td>');
});

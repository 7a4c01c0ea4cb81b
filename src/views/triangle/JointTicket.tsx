import { Fragment, type ReactNode } from 'react';
import type { Path } from '../../../src-worker/format/errors.ts';
import { PILLAR_PATTERN } from '../../../src-worker/format/quote-keys.ts';
import { productOf, type Trade } from '../../../src-worker/products/registry.ts';
import { valueAt, withValueAt } from '../../../src-worker/workspace/parse.ts';
import { currenciesIn, indexOfPair, isJoint, pairsOf } from '../../../src-worker/workspace/triangle.ts';
import { cellText, type CellFormat } from '../../parts/controls/cell-values.ts';
import { Select } from '../../parts/controls/controls.tsx';
import { Field, report } from '../../parts/controls/Field.tsx';
import { Panel } from '../../parts/controls/Panel.tsx';
import { currencyNames } from '../../shared/use-expiry.tsx';
import { notify } from '../../state/notices.ts';
import { useWholeWorkspace } from '../../state/workspace.ts';
import { editTrade } from './joint-trades.ts';

export function JointTicket({ trade }: { trade: Trade }): ReactNode {
  const pairs = pairsOf(useWholeWorkspace());
  const names = pairs.map(({ underlying }) => underlying);
  const field = (
    label: string,
    keys: Path,
    format: Partial<CellFormat> & { unit?: string; placeholder?: string } = {},
  ): ReactNode => (
    <Field
      key={label}
      label={label}
      path={['joint', ...keys]}
      shown={cellText(valueAt(trade, keys), { kind: 'number' })}
      store={(value) => editTrade(trade, keys, value)}
      {...format}
    />
  );
  const choice = (label: string, keys: Path, value: string, among: string[]): ReactNode => {
    const choose = (chosen: string): void => {
      report(editTrade(trade, keys, chosen));
      if (!isJoint(withValueAt(trade, keys, chosen), pairs[0]))
        notify(`“${trade.id}” is now a trade on ${names[0]} alone, and is under Pricing.`);
    };
    const options = among.map((name) => [name, name[0].toUpperCase() + name.slice(1)] as const);
    return <Select label={label} value={value} options={options} onChange={choose} />;
  };
  const optionFields = (keys: Path, suffix: string): ReactNode => {
    const { underlying, option } = valueAt(trade, keys) as { underlying?: string; option: string };
    return (
      <Fragment key={suffix}>
        {choice(`Pair${suffix}`, [...keys, 'underlying'], names[indexOfPair(pairs, underlying)], names)}
        {choice(`Option${suffix}`, [...keys, 'option'], option, ['call', 'put'])}
        {field(`Strike${suffix}`, [...keys, 'strike'], { words: PILLAR_PATTERN, unit: 'or 25C, ATM' })}
      </Fragment>
    );
  };
  const { joint } = productOf(trade);
  const usual = pairs[joint?.isOnOnePair ? indexOfPair(pairs, joint.underlyings(trade)[0]) : 0];
  const currency = ('currency' in trade && trade.currency) || currencyNames(usual).domestic;
  const weightKey = (pair: number): string =>
    joint?.underlyings(trade).find((name) => indexOfPair(pairs, name) === pair) ?? names[pair];
  const remove = (
    <button type="button" className="quiet" onClick={() => report(editTrade(trade, [], undefined))}>
      Remove trade
    </button>
  );
  return (
    <Panel id="ticket" title="Ticket" tools={remove}>
      <div className="fields thirds">
        {field('Name', ['id'], { kind: 'text' })}
        {field('Expiry', ['expiry'], { kind: 'when' })}
        {field('Notional', ['notional'], { placeholder: '1' })}
        {'options' in trade && trade.options.map((_, n) => optionFields(['options', n], ` ${n + 1}`))}
        {joint?.isOnOnePair && optionFields([], '')}
        {trade.type === 'basket' && (
          <>
            {names.map((name, pair) => field(`Weight of ${name}`, ['weights', weightKey(pair)], { placeholder: '0' }))}
            {choice('Option', ['option'], trade.option, ['call', 'put'])}
            {field('Strike', ['strike'])}
          </>
        )}
        {joint && choice('Paid in', ['currency'], currency, currenciesIn(pairs))}
      </div>
      {!joint && <p className="note">A structure’s legs are edited in its file.</p>}
    </Panel>
  );
}

// How wrong could this price be?
import { useState, type ReactNode } from 'react';
import { sumIfKnown } from '../../../src-worker/numerics/arrays.ts';
import { comparablePrice, staleWarnings } from '../../../src-worker/products/outside.ts';
import { rangeWarnings, WHAT_IT_IS_NOT } from '../../../src-worker/range/words.ts';
import { jointTradesOf } from '../../../src-worker/workspace/triangle.ts';
import { Toggle } from '../../parts/controls/controls.tsx';
import { Warnings } from '../../parts/controls/Panel.tsx';
import { MixingSlider } from '../../shared/mixing/Mixing.tsx';
import { useLeveredModel } from '../../shared/ModelPicker.tsx';
import { premiumUnit } from '../../shared/prices/premium.ts';
import { isRefused, withoutRefused } from '../../shared/prices/price-cell.tsx';
import { useBookPrices } from '../../shared/prices/use-book-prices.ts';
import { usePrices } from '../../shared/prices/use-prices.ts';
import { useRange } from '../../shared/range/use-range.ts';
import { SaveReport } from '../../shared/SaveReport.tsx';
import { TradeSelect, useSelectedTrade } from '../../shared/selected-trade.tsx';
import { useJob, type Job } from '../../state/jobs/use-job.ts';
import { MODEL_INFO } from '../../state/models.ts';
import { useView } from '../../state/view.ts';
import { useWorkspace, useWorkspaceStore } from '../../state/workspace.ts';
import { counted } from '../../text/format.ts';
import { Answer } from './Answer.tsx';
import { MemberDots } from './MemberDots.tsx';
import { BookRanges, MemberList } from './RangeTables.tsx';
import { isFixedByVanillas } from './status.ts';
import './range.css';

/** A larger book takes more than some seconds, so its ranges wait to be asked for. */
const MOST_UNASKED = 25;

const pvOf = (job: Job<{ pv?: number }>): number | undefined => (isRefused(job) ? undefined : job.data?.pv);

export default function RangeView(): ReactNode {
  const workspace = useWorkspace();
  const { trade, index, trades } = useSelectedTrade();
  const model = useLeveredModel();
  const [premium] = useView('premium');
  const [wantsBook, setWantsBook] = useView('wholeBook');
  const [isAsked, setAsked] = useState(false);
  const isOfBook = wantsBook && trades.length > 1;
  const listed = isOfBook || isAsked || trades.length <= MOST_UNASKED ? trades : [];
  // The chosen trade is asked for first and alone, so that its picture does not wait for the book.
  const chosen = trade && !isOfBook ? [trade] : [];
  const single = useRange(chosen);
  const all = useRange(listed);
  const prices = usePrices(chosen.map((one) => ({ trade: one, model })));
  const marks = useBookPrices(listed, [model]);
  const jointCount = useWorkspaceStore((store) => jointTradesOf(store.workspace).length);
  const limits = useJob('rangeLimits', {});
  const leftOut = `The book here leaves out ${counted(jointCount, 'trade')} of the Triangle tab, where there is no range or reserve.`;
  if (!trade && jointCount) return <p className="placeholder">{leftOut}</p>;
  if (!trade) return <p className="placeholder">There are no trades yet. Add one under Pricing to see its range.</p>;
  if (limits.fault) return <p className="placeholder">There is no range until the market is mended.</p>;

  const pvs = listed.map((_, t) => pvOf(marks.of(t, 0)));
  const { isComplete, jobs } = isOfBook ? all : single;
  const range = isOfBook ? all.book : single.trades[0];
  const name = isOfBook ? 'The book' : trade.id;
  const unit = isOfBook
    ? premiumUnit('amount', workspace.market, { ...trade, notional: undefined })
    : premiumUnit(premium, workspace.market, trade, prices[0].data?.strike);
  const outsideOf = (one: typeof trade): number | undefined => comparablePrice(one, workspace.market);
  const rules = [
    { pv: isOfBook ? sumIfKnown(pvs) : pvOf(prices[0]), text: MODEL_INFO[model].name },
    { pv: isOfBook ? sumIfKnown(trades.map(outsideOf)) : outsideOf(trade), text: 'outside' },
  ];
  const warnings = [
    ...(limits.data ?? []),
    ...(jointCount ? [{ message: leftOut }] : []),
    ...staleWarnings(listed.length ? [] : chosen, workspace.market),
    ...(isComplete ? rangeWarnings(name, range) : []).filter(
      ({ code }) => code !== 'range-noise' || !isFixedByVanillas(range),
    ),
    ...prices.flatMap(({ data }) => data?.warnings ?? []),
  ];
  const report = <SaveReport workspace={workspace} model={model} />;
  return (
    <>
      <div className="toolbar range-choices">
        {!isOfBook && <TradeSelect />}
        {trades.length > 1 && <Toggle label="Whole book" checked={wantsBook} onChange={setWantsBook} />}
        <MixingSlider keys={[MODEL_INFO[model].mixing ?? 'slv']} />
      </div>
      <Answer name={name} range={range} unit={unit} isComplete={isComplete} marked={rules[0]} />
      <Warnings warnings={warnings} />
      <div className="panels">
        <MemberDots
          range={range}
          unit={unit}
          marks={rules}
          isComplete={isComplete}
          jobs={[...jobs, ...withoutRefused(prices)]}
        />
        {listed.length > 0 && (
          <BookRanges
            trades={listed}
            model={model}
            pvs={pvs}
            ranges={all}
            jobs={[...all.jobs, ...withoutRefused(marks.jobs)]}
            selected={isOfBook ? undefined : index}
            tools={report}
          />
        )}
      </div>
      {!listed.length && (
        <div className="toolbar">
          <button type="button" onClick={() => setAsked(true)}>
            Find the ranges of all {counted(trades.length, 'trade')}
          </button>
          {report}
        </div>
      )}
      <p className="note">{WHAT_IT_IS_NOT}</p>
      <MemberList range={range} unit={unit} />
    </>
  );
}

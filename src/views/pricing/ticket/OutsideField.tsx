import type { ReactNode } from 'react';
import { InputError } from '../../../../src-worker/format/errors.ts';
import type { When } from '../../../../src-worker/format/when.ts';
import { markAmount } from '../../../../src-worker/import/trades/mark-units.ts';
import { tidy } from '../../../../src-worker/import/words/numbers.ts';
import { denoised, markOfCells, readCell } from '../../../../src-worker/import/words/quantities.ts';
import { isStale, signOfValue, withoutOutside } from '../../../../src-worker/products/outside.ts';
import type { Trade } from '../../../../src-worker/products/registry.ts';
import { Field } from '../../../parts/controls/Field.tsx';
import { premiumUnit } from '../../../shared/prices/premium.ts';
import { useViewStore } from '../../../state/view.ts';
import { setValue, useWorkspace } from '../../../state/workspace.ts';
import { plain } from '../../../text/format.ts';
import type { At } from './FixingFields.tsx';

/** Enough for any price that is typed, and few enough to fit the field. */
const SHOWN_FIGURES = 8;

/** Somebody else's price, in the unit of the list unless it is typed with its own. */
export function OutsideField({ trade, at, strike }: { trade: Trade; at: At; strike?: number }): ReactNode {
  const { market } = useWorkspace();
  const premium = useViewStore((view) => view.premium);
  const { scale, unit } = premiumUnit(premium, market, trade, strike);
  const amountOf = (text: string): number => {
    const { mark, open } = markOfCells([text]);
    const cell = readCell(text, mark);
    if (cell.kind !== 'quantity') throw new InputError('this needs a price, such as 1.25%, 140 pips or 12.5k');
    if (open !== undefined && text.includes(','))
      throw new InputError(`${text} could have a decimal comma or a thousands separator; write it without the comma`);
    const isOnScreen = cell.measure === 'percent' ? unit.startsWith('%') : !cell.measure && !cell.size;
    if (isOnScreen && !cell.currency) return denoised(cell.value / scale);
    const isForeign = premium === 'foreignAmount' && !cell.currency && !cell.measure;
    return isForeign ? denoised(cell.value / scale) : markAmount(cell, trade, market, strike ?? market.spot);
  };
  const store = (typed?: When): string | undefined => {
    if (typed === undefined) return setValue(at(), withoutOutside(trade));
    try {
      const amount = amountOf(tidy(String(typed)));
      const sign = signOfValue(trade);
      if (sign > 0 && amount < 0) return 'A bought option is not worth less than nothing.';
      const outsidePrice = sign < 0 ? -Math.abs(amount) : amount;
      const dated = market.valuationDate && { outsideDate: market.valuationDate };
      return setValue(at(), { ...withoutOutside(trade), outsidePrice, ...dated });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return `${error.message[0].toUpperCase()}${error.message.slice(1)}.`;
    }
  };
  const { outsidePrice, outsideDate } = trade;
  return (
    <Field
      label={isStale(trade, market) ? `Outside, ${outsideDate}` : 'Outside'}
      kind="text"
      unit={unit}
      path={at('outsidePrice')}
      placeholder="none"
      shown={outsidePrice === undefined ? '' : plain(Number((scale * outsidePrice).toPrecision(SHOWN_FIGURES)))}
      store={store}
    />
  );
}

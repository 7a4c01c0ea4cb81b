import type { ReactNode } from 'react';
import type { When } from '../../../../src-worker/format/when.ts';
import { MOST_SHIFT_OF_SPOT, MOST_SPREAD, USUAL_CHOICES } from '../../../../src-worker/quote/choices.ts';
import { pipSize } from '../../../../src-worker/workspace/conventions.ts';
import { Field } from '../../../parts/controls/Field.tsx';
import { Select } from '../../../parts/controls/controls.tsx';
import { setView } from '../../../state/view.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { plain } from '../../../text/format.ts';
import { useQuoteChoices } from './use-quote.ts';

interface ChoiceProps {
  label: string;
  unit: string;
  /** What is typed, over what is kept. */
  scale: number;
  value?: number;
  most: number;
  placeholder: string;
  onChange(value?: number): void;
}

/** A number of the view, from zero to `most`. */
function NumberChoice({ value, most, onChange, ...field }: ChoiceProps): ReactNode {
  const store = (typed?: When): string | undefined => {
    if (typeof typed === 'string' || (typed !== undefined && !(typed >= 0 && typed <= most)))
      return `Give a number from 0 to ${Math.floor(Number(plain(most * field.scale)))}.`;
    onChange(typed);
    return undefined;
  };
  const shown = value === undefined ? '' : plain(value * field.scale);
  return <Field {...field} path={['quote', field.label]} shown={shown} store={store} />;
}

export function QuoteFields(): ReactNode {
  const { market } = useWorkspace();
  const { share, shift, payment, spread } = useQuoteChoices();
  return (
    <div className="fields">
      <NumberChoice
        label="Share of range"
        unit="%"
        scale={100}
        value={share}
        most={1}
        placeholder={plain(100 * USUAL_CHOICES.share)}
        onChange={(quoteShare = USUAL_CHOICES.share) => setView({ quoteShare })}
      />
      <NumberChoice
        label="Barrier shift"
        unit={market.assetClass === 'equity' ? 'cents' : 'pips'}
        scale={1 / pipSize(market)}
        value={shift || undefined}
        most={MOST_SHIFT_OF_SPOT * market.spot}
        placeholder="none"
        onChange={(quoteShift = 0) => setView({ quoteShift })}
      />
      <NumberChoice
        label="Vanilla spread"
        unit="vol %"
        scale={100}
        value={spread}
        most={MOST_SPREAD}
        placeholder={market.quotes.some(({ spreads }) => spreads) ? 'to fill gaps' : 'none'}
        onChange={(quoteSpread) => setView({ quoteSpread })}
      />
      <Select
        label="Premium paid"
        value={payment}
        options={[
          ['spot', 'At spot'],
          ['delivery', 'At delivery'],
        ]}
        onChange={(quotePayment) => setView({ quotePayment })}
      />
    </div>
  );
}

// Exotic quotes as a flat table: one word says the product, and the other columns its terms.
import { PILLAR_PATTERN } from '../../../src-worker/format/quote-keys.ts';
import { whenLabel } from '../../../src-worker/format/when.ts';
import type { Exotic } from '../../../src-worker/products/registry.ts';
import { type Column, type GridModel, keyColumn, listAt } from '../../parts/grid/model.ts';

const EXOTICS = ['market', 'exotics'];
/** A rate of −1% for ten years lifts a sure payout to 110%. Up to here, the market's own bound gives a warning. */
const MOST_SHARE = 1.1;

function productOf(quote: Exotic): string {
  if (quote.type === 'touch')
    return `${quote.lower && quote.upper ? 'D' : ''}${quote.kind === 'one-touch' ? 'OT' : 'NT'}`;
  return quote.type === 'barrier' ? `K${quote.knock === 'in' ? 'I' : 'O'} ${quote.option}` : quote.type;
}

function withProduct(quote: Exotic, text: unknown, spot: number): Exotic {
  const word = String(text ?? '')
    .toLowerCase()
    .replace(/[^a-z]/g, '');
  const { lower, upper, strike = spot } = quote as Partial<Extract<Exotic, { type: 'barrier' }>>;
  const common = {
    id: quote.id,
    expiry: quote.expiry,
    price: quote.price,
    weight: quote.weight,
    notional: quote.notional,
    lower,
    upper,
  };
  const touch = /^(?:d|double)?(?:(ot|onetouch|touch)|nt|notouch)$/.exec(word);
  if (touch) return { ...common, type: 'touch', kind: touch[1] ? 'one-touch' : 'no-touch' };
  const knock = /^(?:[rd]|reverse|double)?(?:(ki|knockin)|ko|knockout)(?:(c|call)|p|put)$/.exec(word);
  if (knock)
    return { ...common, type: 'barrier', knock: knock[1] ? 'in' : 'out', option: knock[2] ? 'call' : 'put', strike };
  throw new Error('Type OT, NT, DNT, KO call, KO put, KI call or KI put.');
}

const describe = (quote: Exotic): string =>
  `${whenLabel(quote.expiry)} ${productOf(quote)} ${('lower' in quote || 'upper' in quote ? [quote.lower, quote.upper] : []).filter(Boolean).join('/')}`.trim();

/** An edited quote is named after its terms, and no two share a name. */
function named(quotes: Exotic[], before: Exotic[]): Exotic[] {
  const taken = new Set(quotes.filter((quote) => before.includes(quote)).map(({ id }) => id));
  return quotes.map((quote) => {
    if (before.includes(quote)) return quote;
    let id = describe(quote);
    for (let n = 2; taken.has(id); n++) id = `${describe(quote)} (${n})`;
    taken.add(id);
    return { ...quote, id };
  });
}

/** Prices are shown in percent: of the payout for a touch, and of the foreign notional at spot for a barrier option. */
export function exoticModel(spot: number, modelPrices: (number | undefined)[]): GridModel<Exotic> {
  const list = listAt<Exotic>(EXOTICS);
  const unitOf = (quote: Exotic): number => (quote.type === 'touch' && quote.payout !== 'foreign' ? 1 : spot);
  const price = (quote: Exotic): number => quote.price / (unitOf(quote) * (quote.notional ?? 1));
  const modelPrice = (quote: Exotic, index: number): number | undefined =>
    modelPrices[index] === undefined ? undefined : modelPrices[index] / unitOf(quote);
  const columns: Column<Exotic>[] = [
    keyColumn(EXOTICS, 'expiry', 'Expiry', { kind: 'when' }),
    {
      id: 'product',
      header: 'Product',
      term: 'touch',
      kind: 'text',
      get: productOf,
      set: (quote, text) => withProduct(quote, text, spot),
    },
    keyColumn(EXOTICS, 'lower', 'Lower', { isLevel: true }),
    keyColumn(EXOTICS, 'upper', 'Upper', { isLevel: true }),
    keyColumn(EXOTICS, 'strike', 'Strike', { words: PILLAR_PATTERN, isLevel: true }),
    keyColumn(EXOTICS, 'price', 'Price %', {
      scale: 100,
      digits: 2,
      get: price,
      set(quote, value) {
        const share = Number(value);
        if (quote.type === 'touch' && (share < 0 || share > MOST_SHARE))
          throw new Error('A touch is worth from 0 to 100% of its payout.');
        return { ...quote, price: Number((share * unitOf(quote) * (quote.notional ?? 1)).toPrecision(12)) };
      },
    }),
    keyColumn(EXOTICS, 'weight', 'Weight', { placeholder: () => 1 }),
    { id: 'model', header: 'Model %', kind: 'number', scale: 100, digits: 2, get: modelPrice },
    {
      id: 'error',
      header: 'Error, bp',
      kind: 'number',
      scale: 1e4,
      digits: 0,
      get: (quote, index) =>
        modelPrices[index] === undefined ? undefined : (modelPrice(quote, index) ?? 0) - price(quote),
    },
  ];
  const blank = { id: '', type: 'touch', kind: 'one-touch', expiry: '1Y', price: 0.5 } as const;
  return {
    ...list,
    label: 'Exotic quotes',
    columns,
    write: (workspace, quotes) => list.write(workspace, named(quotes, list.read(workspace))),
    newRow: (quotes) => ({ ...(quotes.at(-1) ?? { ...blank, upper: Number((1.1 * spot).toPrecision(3)) }) }),
    blankRow: () => ({ ...blank }),
  };
}

// What each column of a list of trades holds. Loading this needs no more than the format.
import { PRODUCTS } from '../../products/registry.ts';

/** Besides the format's own keys. "words" columns together say what the product is, and which way round. */
const SYNONYMS: Record<string, RegExp> = {
  id: /^(?:name|trade|(?:trade|deal|ticket)(?:id|no|number|ref|name)|deal|ticket|ref|reference)$/,
  words:
    /^(?:type|product|instrument|structure|(?:product|trade|option|barrier|exercise)(?:type|style)|option|callput|putcall|cp|pc|kind|knock|exercise|style|inout|updown)$/,
  side: /^(?:side|direction|buysell|bs|longshort|position|sens)$/,
  expiry: /^(?:expir(?:y|ation)(?:date)?|exp|maturity(?:date)?|tenor|echeance|verfall)$/,
  delivery: /^(?:(?:delivery|settlement|settle|value)date|settlement)$/,
  cut: /^(?:expiry|option)?cut(?:off)?(?:time|code)?$/,
  notional: /^(?:(?:notional|amount|nominal|size|quantity|qty)(?:amount|[a-z]{3})?)$/,
  currency: /^(?:(?:notional|amount|payout)?(?:ccy|currency))$/,
  strike: /^(?:strike(?:price|rate|1)?|k|rate|forwardrate)$/,
  strike2: /^(?:strike2|k2)$/,
  lower: /^(?:(?:lower|low|down)(?:barrier|level|trigger)?|barrier(?:lower|low|down))$/,
  upper: /^(?:(?:upper|high|up)(?:barrier|level|trigger)?|barrier(?:upper|high|up))$/,
  barrier: /^(?:(?:barrier|trigger|ko|ki)(?:level)?[12]?|level)$/,
  paidIn: /^(?:paidin|quanto(?:ccy|currency)?)$/,
  gearing: /^leverage$/,
  fixings: /^(?:(?:fixing)?frequency|schedule)$/,
  pair: /^(?:pair|(?:ccy|currency)pair|symbol|ticker|underlying)$/,
};

const KEYS = new Map(
  PRODUCTS.flatMap(({ schema }) => Object.keys(schema.shape)).map((key) => [key.toLowerCase(), key]),
);

export const squeezed = (text: string): string =>
  text
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');

export function roleOfHeader(header: string): string | undefined {
  const word = squeezed(header.replace(/\((?![a-z]{3}\)).*?\)/gi, ''));
  return Object.keys(SYNONYMS).find((role) => SYNONYMS[role].test(word)) ?? KEYS.get(word);
}

/** A list of trades has a size or a name for each line, where a list of quotes has a price or a vol. */
export function isTradeHeader(cells: string[]): boolean {
  const roles = cells.map(roleOfHeader);
  const isQuoted = cells.some((cell) => /^(?:bid|ask|mid|iv|impliedvol\w*|openinterest|volume)$/.test(squeezed(cell)));
  return (
    !isQuoted &&
    roles.includes('expiry') &&
    roles.includes('words') &&
    (roles.includes('notional') || roles.includes('side'))
  );
}

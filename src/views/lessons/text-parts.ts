// A lesson's text is words, formulas between dollar signs, and {{figures}}.
export type Part = { words: string } | { tex: string } | { figure: string; isBefore: boolean; source: string };

const AMOUNT = String.raw`(?:\d|\{\{)`;
/** In "$5 and $10", the first sign opens no formula: an amount follows it, then plain words, then another opening sign. */
const MONEY = String.raw`${AMOUNT}[^$\\^_=]*(?:[\s(]\$|\$${AMOUNT})`;
const FORMULA = String.raw`\$\$[^$]+\$\$|\$(?!${MONEY})[^$]*[^$\\]\$`;
const FIGURE = String.raw`\{\{\w+(?::before)?\}\}`;
const TOKEN = new RegExp(String.raw`(\\\$|${FORMULA}|${FIGURE})`);

function partOf(token: string): Part {
  if (token === '\\$') return { words: '$' };
  if (token.startsWith('$')) return { tex: token.replace(/^\$+|\$+$/g, '') };
  const [figure, moment] = token.slice(2, -2).split(':');
  return { figure, isBefore: moment === 'before', source: token };
}

export const partsOf = (text: string): Part[] =>
  text.split(TOKEN).flatMap((piece, n) => {
    if (n % 2) return partOf(piece);
    return piece ? { words: piece } : [];
  });

// One row of quotes, in any of its three forms, as vols at strikes.
import { figure, InputError, type Path, percent, type Warning } from '../format/errors.ts';
import { LIMITS } from '../format/limits.ts';
import { parsePillar, strategyDeltas } from '../format/quote-keys.ts';
import type { Maturity } from '../market/basis.ts';
import { atmLogStrike, largestDelta, logStrikeOfDelta } from '../market/delta.ts';
import type { Expiry, Pillar, Strangle } from '../market/market.ts';
import { minimumBy } from '../numerics/arrays.ts';
import { findRootNear } from '../numerics/roots.ts';
import type { QuoteRow } from '../workspace/market-schema.ts';
import { type Smile, splineSmile } from './smile.ts';
import { smileButterflies } from './strangles.ts';

const byStrike = (pillars: Pillar[]): Pillar[] => pillars.sort((a, b) => a.logStrike - b.logStrike);

/** The x that a label such as "25C" or "ATM" has at a given vol. */
export function logStrikeOfLabel({ convention, time }: Maturity, label: string, vol: number): number | undefined {
  const { sign, delta } = parsePillar(label) ?? { sign: 0, delta: 50 };
  const s = vol * Math.sqrt(time);
  return sign === 0 ? atmLogStrike(convention, s) : logStrikeOfDelta(convention, sign, delta / 100, s);
}

/** The x that a label has on a smile: at the smile's own vol there. */
export function logStrikeOnSmile(maturity: Maturity, label: string, smile: Smile): number | undefined {
  const step = 0.1 * smile(0) * Math.sqrt(maturity.time);
  const guess = logStrikeOfLabel(maturity, label, smile(0));
  return guess === undefined
    ? undefined
    : findRootNear((x) => (logStrikeOfLabel(maturity, label, smile(x)) ?? NaN) - x, guess, step);
}

class RowReader {
  private readonly row: QuoteRow;
  private readonly maturity: Maturity;
  private readonly base: Path;
  readonly strangles: Strangle[] = [];

  constructor(row: QuoteRow, index: number, maturity: Maturity) {
    this.row = row;
    this.maturity = maturity;
    this.base = ['market', 'quotes', index];
  }

  refuse(cause: string, ...keys: Path): never {
    throw new InputError(`${this.maturity.label}: ${cause}.`, [...this.base, ...keys]);
  }

  byStrikes(): Pillar[] {
    const { strikes = [], vols = [], spreads } = this.row;
    if (strikes.length !== vols.length)
      this.refuse(`there are ${strikes.length} strikes and ${vols.length} vols`, 'vols');
    return strikes.map((strike, i) => ({
      label: figure(strike, 10),
      strike,
      logStrike: Math.log(strike / this.maturity.forward),
      vol: vols[i],
      spread: Array.isArray(spreads) ? spreads[i] : undefined,
      paths: [[...this.base, 'vols', i]],
    }));
  }

  byPillars(): Pillar[] {
    return Object.entries(this.row.pillars ?? {}).map(([label, vol]) => this.pillar(label, vol, [['pillars', label]]));
  }

  byStrategies(marketStrangles: boolean): Pillar[] {
    const { row } = this;
    const atm = row.atm ?? this.refuse('the at-the-money vol is missing', 'atm');
    const deltas = strategyDeltas(row);
    const needed = (key: `rr${number}` | `bf${number}`): number =>
      row[key] ?? this.refuse(`${key} is missing; a risk reversal and a butterfly go together (0 will do)`, key);
    const reversals = deltas.map((delta) => needed(`rr${delta}`));
    const quoted = deltas.map((delta) => needed(`bf${delta}`));
    const pillarsFor = (butterflies: number[]): Pillar[] => [
      this.pillar('ATM', atm, [['atm']]),
      ...deltas.flatMap((delta, i) =>
        [-1, 1].map((sign) =>
          this.pillar(`${delta}${sign < 0 ? 'P' : 'C'}`, atm + butterflies[i] + (sign * reversals[i]) / 2, [
            [`bf${delta}`],
            [`rr${delta}`],
            ['atm'],
          ]),
        ),
      ),
    ];
    if (!marketStrangles || !deltas.length) return pillarsFor(quoted);
    deltas.forEach((delta, i) => {
      const [put, call] = ['P', 'C'].map(
        (side) => this.pillar(`${delta}${side}`, atm + quoted[i], [[`bf${delta}`]]).logStrike,
      );
      this.strangles.push({ delta, put, call, vol: atm + quoted[i] });
    });
    const start = quoted.map((butterfly, i) => Math.max(butterfly, Math.abs(reversals[i]) / 2 - 0.7 * atm));
    const solved = smileButterflies(this.strangles, this.maturity.time, start, (butterflies) => {
      try {
        return byStrike(pillarsFor(butterflies));
      } catch (error) {
        if (error instanceof InputError) return undefined;
        throw error;
      }
    });
    if (solved) return pillarsFor(solved);
    pillarsFor(quoted);
    return this.refuse(
      'no smile has these risk reversals and prices these market strangles; check whether they are smile strangles',
      `bf${deltas[0]}`,
    );
  }

  /** A wing that is quoted by strategies is as wide as the at-the-money vol and its butterfly together. */
  private spreadOf(label: string): number | undefined {
    const { spreads, pillars } = this.row;
    if (!spreads || Array.isArray(spreads)) return undefined;
    if (pillars) return spreads[label];
    const butterfly = label === 'ATM' ? 0 : (spreads[`bf${parseFloat(label)}`] ?? 0);
    return spreads.atm === undefined ? undefined : spreads.atm + butterfly;
  }

  private pillar(label: string, vol: number, keys: Path[]): Pillar {
    const { maturity } = this;
    if (!(vol > 0 && vol <= LIMITS.vol)) {
      this.refuse(
        `the quotes give the ${label} vol as ${percent(vol)}, and it must be above zero and within the limit of ${percent(LIMITS.vol)}`,
        ...keys[0],
      );
    }
    const logStrike = logStrikeOfLabel(maturity, label, vol);
    if (logStrike === undefined) {
      const { convention, time } = maturity;
      const most = largestDelta(convention, label.endsWith('C') ? 1 : -1, vol * Math.sqrt(time));
      const kind = `${convention.premiumAdjusted ? 'premium-adjusted ' : ''}${convention.scale === 1 ? 'forward' : 'spot'}`;
      this.refuse(
        `no strike has the delta ${label}, since the ${kind} delta at this vol never exceeds ${figure(100 * most, 3)}; check the delta convention`,
        ...keys[0],
      );
    }
    return {
      label,
      strike: maturity.forward * Math.exp(logStrike),
      logStrike,
      vol,
      spread: this.spreadOf(label),
      paths: keys.map((key) => [...this.base, ...key]),
    };
  }
}

/** As quoted, or else read from the smile. */
export function atmVolOf(maturity: Maturity, points: Pillar[]): number {
  const quoted = points.find(({ label }) => label === 'ATM');
  if (quoted) return quoted.vol;
  const smile = splineSmile({ time: maturity.time, points });
  return smile(logStrikeOnSmile(maturity, 'ATM', smile) ?? 0);
}

export function resolveExpiry(row: QuoteRow, index: number, maturity: Maturity, marketStrangles: boolean): Expiry {
  const reader: RowReader = new RowReader(row, index, maturity);
  const hasStrikes = row.strikes !== undefined || row.vols !== undefined;
  const hasStrategies = row.atm !== undefined || strategyDeltas(row).length > 0;
  if ([hasStrikes, hasStrategies, row.pillars].filter(Boolean).length > 1) {
    reader.refuse('a row holds one of three forms (atm with rr and bf, pillars, or strikes with vols), not several');
  }
  const byDelta = (): Pillar[] => (row.pillars ? reader.byPillars() : reader.byStrategies(marketStrangles));
  const points = byStrike(hasStrikes ? reader.byStrikes() : byDelta());
  if (!points.length) reader.refuse('the row has no vol', hasStrikes ? 'vols' : 'pillars');
  points.forEach(({ logStrike, label, paths }, i) => {
    if (i === 0 || logStrike - points[i - 1].logStrike > 1e-10) return;
    reader.refuse(
      hasStrikes ? `the strike ${label} appears twice` : `${points[i - 1].label} and ${label} fall on the same strike`,
      ...paths[0].slice(3),
    );
  });
  return { ...maturity, row: index, points, atmVol: atmVolOf(maturity, points), strangles: reader.strangles };
}

/** Further out than this many of its own deviations, a quote's price is below 1e-8 of the at-the-money one. */
export const FURTHEST = 5.3;

/** How many of its own deviations s = σ√T a quote at x lies from the money. */
export const distanceOut = (x: number, s: number): number => Math.abs(x) / s - s / 2;

/** The quotes that are near enough for their price to say something. */
export function informativePoints({ points, time }: Expiry): Pillar[] {
  const distance = ({ logStrike, vol }: Pillar): number => distanceOut(logStrike, vol * Math.sqrt(time));
  const near = points.filter((point) => distance(point) <= FURTHEST);
  return near.length ? near : [minimumBy(points, distance)];
}

export function tooFarWarnings(expiry: Expiry): Warning[] {
  const used = new Set(informativePoints(expiry));
  const left = expiry.points.filter((point) => !used.has(point));
  const [{ logStrike, vol, paths }] = used;
  if (distanceOut(logStrike, vol * Math.sqrt(expiry.time)) > FURTHEST) {
    const message = `${expiry.label}: every quote lies over ${FURTHEST} standard deviations from the forward of ${figure(expiry.forward)}, so the fit there means nothing; check spot and the units of the strikes.`;
    return [{ code: 'quote-too-far', message, paths }];
  }
  if (!left.length) return [];
  const message = `${expiry.label}: the fit leaves out ${left.length} of the quotes, from strike ${figure(left[0].strike)}, as they lie over ${FURTHEST} standard deviations out and have no measurable price.`;
  return [{ code: 'quote-too-far', message, paths: left.flatMap((point) => point.paths) }];
}

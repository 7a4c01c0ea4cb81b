import type { SmileMethod } from '../workspace/market-schema.ts';
import { mixedSviSmile } from './mixed-svi.ts';
import { adaptivePolynomial, correctedPolynomial, fixedPolynomial } from './polynomial.ts';
import { sabrSmile } from './sabr.ts';
import { splineSmile, type Smile, type SmilePoints, withBorrowed } from './smile.ts';
import { sviSmile } from './svi.ts';
import { vannaVolgaSmile } from './vanna-volga.ts';

const BUILDERS: Record<SmileMethod, (quotes: SmilePoints) => Smile> = {
  spline: splineSmile,
  polynomial: fixedPolynomial,
  'polynomial-adaptive': adaptivePolynomial,
  'polynomial-corrected': correctedPolynomial,
  svi: sviSmile,
  'bi-svi': (quotes) => mixedSviSmile(quotes, 2),
  'tri-svi': (quotes) => mixedSviSmile(quotes, 3),
  'vanna-volga': (quotes) => vannaVolgaSmile(quotes, 'exact'),
  'vanna-volga-first': (quotes) => vannaVolgaSmile(quotes, 'first'),
  'vanna-volga-second': (quotes) => vannaVolgaSmile(quotes, 'second'),
  sabr: sabrSmile,
};

export function buildSmile(method: SmileMethod, quotes: SmilePoints): Smile {
  const smile = BUILDERS[method](withBorrowed(quotes));
  return (x) => {
    const vol = smile(x);
    return vol > 0 && vol < Infinity ? vol : NaN;
  };
}

// Convergence, agreement between engines, and what the forward solve conserves.
import { hasOneFactor } from '../engines/dynamics.ts';
import { distributionsAt } from '../engines/pde/forward-prices.ts';
import { spotMasses } from '../engines/pde/forward.ts';
import { priceOnGrid } from '../engines/pde/price.ts';
import { figure } from '../format/errors.ts';
import { calibrationGrid } from '../models/leverage/leverage.ts';
import { hasGrid } from '../models/model.ts';
import { dynamicsFor, MODELS } from '../models/registry.ts';
import { dot, largest, last, sum, thin } from '../numerics/arrays.ts';
import { quietly } from '../numerics/task.ts';
import { calibrateWhole } from '../pricing/calibration.ts';
import { preparePricing, refinedGrid } from '../pricing/engine-choice.ts';
import { withPaths } from '../pricing/shared-paths.ts';
import { calibrationAt, refinementFor } from '../pricing/uncertainty.ts';
import { notionalOf } from '../products/registry.ts';
import { type Check, type CheckChart, judge, NO_GRID, skip } from './check.ts';
import { onGrid, onPaths, simulatedInBp, subjectsOf, valueInBp } from './subjects.ts';

const UNIT = 'bp of payout or notional';

/** In space every axis is refined together; in time, every step is cut. The other stays as the settings have it. */
function convergence(direction: 'space' | 'time'): Check {
  return {
    id: `${direction}-steps`,
    title: `Convergence in ${direction} steps`,
    *run(context, model) {
      if (!hasGrid(MODELS[model])) return NO_GRID;
      const series: CheckChart['series'] = [];
      const errors: number[] = [];
      const orders: number[] = [];
      for (const { trade, contract: given, bp } of subjectsOf(context, onGrid)) {
        const pricing = yield* quietly(preparePricing(context, model, trade, 'pde'));
        const refinement = yield* quietly(refinementFor(pricing));
        const calibration = yield* calibrationAt(pricing, refinement.calibration);
        const settings = refinedGrid(context.settings.pde, refinement.engine);
        const { dynamics, contract } = dynamicsFor(context, model, calibration, given);
        const levels = dynamics.rates && direction === 'space' ? [1, 2, 3] : [1, 2, 4];
        const values: number[] = [];
        for (const level of levels)
          values.push(
            (yield* quietly(priceOnGrid(dynamics, contract, settings, { space: 2, time: 2, [direction]: level }))) / bp,
          );
        const limit = values[2] + (values[2] - values[1]) / ((levels[2] / levels[1]) ** 2 - 1);
        errors.push(
          Math.abs(values[1] + (context.settings.pde.extrapolation ? (values[1] - values[0]) / 3 : 0) - limit),
        );
        const gaps = values.map((value) => Math.max(1e-6, Math.abs(value - limit)));
        if (gaps[1] > 0.005) orders.push(Math.log2(gaps[0] / gaps[1]));
        series.push({ name: trade.id, x: levels.map((level) => level / 2), y: gaps });
      }
      const order = orders.length
        ? `Observed order ${orders.map((observed) => observed.toFixed(1)).join(', ')}; the scheme's is 2.`
        : 'The errors are too small to show an order.';
      return judge(largest(errors), 1, UNIT, `The price on these settings against the limit of finer grids. ${order}`, {
        x: 'Steps, as a multiple of the settings',
        y: 'Error before extrapolation (bp)',
        log: true,
        series,
      });
    },
  };
}

const paths: Check = {
  id: 'paths',
  title: 'Convergence in paths',
  *run(context, model) {
    if (MODELS[model].closedFormOnly) return skip('This model has no paths.');
    const subjects = subjectsOf(context, onPaths);
    const [subject] = subjects;
    const counts = [64, 16, 4, 1].map((share) => Math.max(64, Math.round(context.settings.mc.paths / share)));
    const errors: number[] = [];
    for (const count of counts.slice(0, -1))
      errors.push((yield* valueInBp(withPaths(context, count), model, subject, 'mc')).error);
    // The check against the PDE needs the rest of those on a grid, and they may share these paths.
    const [{ error }] = yield* simulatedInBp(context, model, [
      subject,
      ...(hasGrid(MODELS[model]) ? subjects.filter(({ contract }) => onGrid(contract)) : []),
    ]);
    errors.push(error);
    const order = Math.log(errors[0] / last(errors)) / Math.log(last(counts) / counts[0]);
    const detail = `The standard error of ${JSON.stringify(subject.trade.id)} at ${last(counts)} paths.${Number.isFinite(order) ? ` Observed order ${order.toFixed(2)}; random paths give 0.5.` : ''}`;
    return judge(last(errors), 20, UNIT, detail, {
      x: 'Paths',
      y: 'Standard error (bp)',
      log: true,
      series: [{ name: subject.trade.id, x: counts, y: errors.map((error) => Math.max(error, 1e-6)) }],
    });
  },
};

/** A difference passes within `allowed`; it is measured as a share of that. */
function agreement(engine: 'mc' | 'lattice', name: string): Check {
  return {
    id: `pde-${engine}`,
    title: `PDE against ${name}`,
    *run(context, model) {
      if (!hasGrid(MODELS[model])) return NO_GRID;
      const { dynamics } = yield* quietly(calibrateWhole(context, model));
      if (engine === 'lattice' && !hasOneFactor(dynamics)) return skip('The lattice has one factor.');
      const subjects = subjectsOf(context, (contract) =>
        engine === 'mc' ? onGrid(contract) && onPaths(contract) : contract.terms.kind === 'terminal',
      );
      const gaps: number[] = [];
      const allowed: number[] = [];
      const simulated = engine === 'mc' ? yield* simulatedInBp(context, model, subjects) : [];
      for (const [n, subject] of subjects.entries()) {
        const other = simulated.at(n) ?? (yield* valueInBp(context, model, subject, engine));
        gaps.push(Math.abs(other.value - (yield* valueInBp(context, model, subject, 'pde')).value));
        // Steps in time leave a bias of their own, which is larger for a payout that jumps.
        const isAllOrNothing = notionalOf(subject.trade).kind === 'payout';
        allowed.push(4 * other.error + (isAllOrNothing ? 10 : Math.min(2, 2e-3 * other.size)));
      }
      const x = subjects.map(({ trade }) => trade.id);
      const detail = `The largest gap is ${figure(largest(gaps), 2)} bp. Allowed: 10 bp of payout, or 2 bp of notional and less at a low vol${engine === 'mc' ? ', plus four standard errors' : ''}.`;
      return judge(largest(gaps.map((gap, k) => gap / allowed[k])), 1, 'of what is allowed', detail, {
        x: 'Trade',
        y: 'Basis points',
        series: [
          { name: 'Gap', x, y: gaps },
          { name: 'Allowed', x, y: allowed },
        ],
      });
    },
  };
}

type Measure = (masses: Float64Array, nodes: Float64Array, joint: Float64Array) => number;

function conserved(
  id: string,
  title: string,
  measure: Measure,
  [fixedRates, stochasticRates]: number[],
  detail: string,
): Check {
  return {
    id,
    title,
    *run(context, model) {
      if (!hasGrid(MODELS[model])) return NO_GRID;
      const { market, settings } = context;
      const { dynamics } = yield* quietly(calibrateWhole(context, model));
      const expiries = thin(market.expiries, 24);
      const distributions = yield* quietly(
        distributionsAt(
          dynamics,
          expiries.map(({ clock }) => clock),
          calibrationGrid(market, dynamics, settings.pde),
        ),
      );
      const errors = distributions.map((distribution) =>
        Math.abs(measure(spotMasses(distribution), distribution.nodes, distribution.masses)),
      );
      const chart = {
        x: 'Expiry',
        y: title,
        series: [{ name: title, x: expiries.map(({ label }) => label), y: errors }],
      };
      return judge(largest(errors), dynamics.rates ? stochasticRates : fixedRates, 'at worst', detail, chart);
    },
  };
}

const negativePart = (masses: Float64Array): number => sum(masses.filter((mass) => mass < 0));

export const NUMERICAL_CHECKS: Check[] = [
  convergence('space'),
  convergence('time'),
  paths,
  agreement('mc', 'Monte Carlo'),
  agreement('lattice', 'the lattice'),
];

export const CONSERVATION_CHECKS: Check[] = [
  conserved(
    'mass',
    'Mass is kept',
    (masses) => sum(masses) - 1,
    [1e-9, 2e-4],
    'Total probability less one. Under stochastic rates it is the error in the domestic zero-coupon bond.',
  ),
  conserved(
    'forward',
    'The forward is kept',
    (masses, nodes) => dot(masses, nodes.map(Math.exp)) - 1,
    [1e-9, 2e-4],
    'Spot’s mean over the forward, less one. Under stochastic rates it is the error in the foreign bond.',
  ),
  conserved(
    'negative-spot',
    'Spot has no negative probability',
    negativePart,
    [1e-5, 1e-4],
    'The sum of spot’s negative masses.',
  ),
  conserved(
    'negative-joint',
    'The joint law has little negative probability',
    (_, __, joint) => negativePart(joint),
    [0.02, 0.1],
    'The sum of negative masses over all factors. A mixed derivative always leaves some.',
  ),
];

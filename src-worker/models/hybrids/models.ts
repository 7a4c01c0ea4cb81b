// The models with a Hull-White short rate in each currency.
import { leveredModel } from '../leverage/levered-model.ts';
import type { Model } from '../model.ts';
import { hestonFamily } from '../slv/heston.ts';
import { statesFamily } from '../slv/mixed.ts';
import { calibrateRates } from './rates.ts';

export const localVolWithRates: Model = {
  name: 'LV + rates',
  about: 'Local vol with a Hull-White short rate in each currency.',
  colours: ['#4a2574', '#e5d4ff'],
  step: 'LV + rates',
  ...leveredModel({ rates: calibrateRates }),
  tolerances: { repricing: 6 },
};

export const mixedSlvWithRates: Model = {
  name: 'Mixed + rates',
  about: 'The initial vol shock under two Hull-White rates.',
  colours: ['#5c7d0d', '#a9d94b'],
  step: 'Mixed + rates',
  slow: true,
  ...leveredModel({ family: statesFamily, rates: calibrateRates }),
  tolerances: { repricing: 6 },
};

export const hestonSlvWithRates: Model = {
  name: 'SLV + rates',
  about: 'Four factors: spot, Heston’s variance and two rates. Monte Carlo only.',
  colours: ['#a61e1e', '#ff8787'],
  step: 'SLV + rates',
  slow: true,
  ...leveredModel({ family: hestonFamily, rates: calibrateRates, byParticles: true }),
  // Its leverage carries the particles' sampling error.
  tolerances: { repricing: 20, greeks: 10 },
};

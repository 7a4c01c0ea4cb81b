// `slv`: Heston's variance, with its ξ and ρ scaled by the mixing, under a leverage function.
import type { Factor } from '../../engines/factors/registry.ts';
import type { Heston } from '../../engines/factors/square-root.ts';
import { periodAt, type Step } from '../../engines/periods.ts';
import { clamp, distinctTimes } from '../../numerics/arrays.ts';
import { calibrateHeston } from '../heston/calibrate.ts';
import type { Family } from '../leverage/family.ts';
import { leveredModel } from '../leverage/levered-model.ts';
import { atEachMixing, type MemberSpec, MIXINGS } from '../member.ts';
import type { Model } from '../model.ts';

const MOST_CORRELATION = 0.95;

function withMixing({ v0, periods }: Heston, mixing: Step[], mixCorrelation: boolean, shift: number): Factor {
  const changes = [...periods, ...mixing].map(({ until }) => until).filter(Number.isFinite);
  const mixed = [...distinctTimes(changes), Infinity].map((until) => {
    const period = periodAt(periods, until);
    const { value } = periodAt(mixing, until);
    const rho = (mixCorrelation ? value : 1) * period.rho;
    const limit = Math.max(MOST_CORRELATION, Math.abs(rho));
    return { ...period, until, xi: value * period.xi, rho: clamp(rho + shift, -limit, limit) };
  });
  return { kind: 'square-root', v0, periods: mixed };
}

export const hestonFamily: Family = {
  key: 'slv',
  standsOn: 'heston',
  *fit(context) {
    const stage = yield* calibrateHeston(context);
    const { slv = {}, heston } = context.workspace.models ?? {};
    const { mixCorrelation = true, correlationShift } = slv;
    return {
      stages: [stage],
      canShift: correlationShift === undefined && !heston?.periods?.some(({ rho }) => rho !== undefined),
      factor: (mixing, shift = correlationShift) => withMixing(stage.value.heston, mixing, mixCorrelation, shift ?? 0),
      parameters: (mixing, shift = correlationShift) => ({
        heston: stage.value.parameters,
        slv: { mixing, mixCorrelation, ...(shift !== undefined && { correlationShift: shift }) },
      }),
    };
  },
};

/** The smile tells the correlation no better than this, once a leverage can supply the skew. */
const CORRELATION_SHIFTS = [-0.2, 0.2];

const shiftedMembers = CORRELATION_SHIFTS.flatMap((correlationShift) =>
  MIXINGS.map((mixing): MemberSpec => {
    const shift = `correlation ${correlationShift < 0 ? '−' : '+'}${Math.abs(correlationShift)}`;
    return {
      name: `SLV, mixing ${mixing}, ${shift}`,
      group: `Heston, ${shift}`,
      traits: { factor: 'Heston', mixing, correlation: correlationShift },
      settings: { slv: { mixing, correlationShift } },
    };
  }),
);

export const hestonSlv: Model = {
  name: 'SLV',
  about: 'Heston’s variance times a leverage function, so that every quote reprices.',
  colours: ['#cf4a0c', '#ff8f52'],
  step: 'Leverage',
  members: [...atEachMixing('slv', 'SLV', 'Heston'), ...shiftedMembers],
  ...leveredModel({ family: hestonFamily }),
};

// What a trader chooses in making a price. The page keeps these in its view, and the library takes them as options.
import { InputError } from '../format/errors.ts';

export const PAYMENTS = ['spot', 'delivery'] as const;
export type Payment = (typeof PAYMENTS)[number];

export interface QuoteChoices {
  /** Of the distance from the model's price to each end of the range, from 0 to 1. */
  share: number;
  /** How far each barrier moves against the client, in units of spot. */
  shift: number;
  payment: Payment;
  /** Ask less bid in vol, for each quote that has none in the market. */
  spread?: number;
}

export const USUAL_CHOICES: QuoteChoices = { share: 0.5, shift: 0, payment: 'spot' };

/** Past these, a figure is surely in pips or vol points, and not in the units asked for. */
export const MOST_SHIFT_OF_SPOT = 0.1;
export const MOST_SPREAD = 0.1;

const isWithin = (value: number, most: number): boolean => Number.isFinite(value) && value >= 0 && value <= most;

export function checkChoices({ share, shift, payment, spread = 0 }: QuoteChoices, spot: number): void {
  if (!isWithin(share, 1)) throw new InputError(`The share of the range must be from 0 to 1, not ${share}.`);
  if (!isWithin(shift, MOST_SHIFT_OF_SPOT * spot))
    throw new InputError(`The barrier shift must be in units of spot, from 0 to a tenth of it, not ${shift}.`);
  if (!isWithin(spread, MOST_SPREAD))
    throw new InputError(`The spread must be a decimal from 0 to ${MOST_SPREAD} (0.3 vol is 0.003), not ${spread}.`);
  if (!PAYMENTS.includes(payment))
    throw new InputError(`The payment must be spot or delivery, not ${JSON.stringify(payment)}.`);
}

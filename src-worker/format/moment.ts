/** A when, resolved. All times are years from the valuation date. */
export interface Moment {
  label: string;
  /** Calendar time to expiry, in days that run from cut to cut: a quoted vol² times this is the total variance. */
  time: number;
  /** Model time: calendar time with each day weighted. Every diffusion runs on this clock. */
  clock: number;
  /** Calendar time to delivery. */
  settlement: number;
  expiryDate?: string;
  deliveryDate?: string;
}

/** A moment with what the curves say of it. */
export interface Delivery extends Moment {
  forward: number;
  /** The domestic discount factor from delivery to the valuation date. */
  discount: number;
}

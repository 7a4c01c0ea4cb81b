/** Among a forward smile's strikes, the two at which its curvature is read: 1.2 deviations either side. */
export const WING_PLACES = [2, 10];

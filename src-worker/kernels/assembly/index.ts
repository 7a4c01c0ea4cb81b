export * from './sweeps';
export * from './paths';
export * from './variance';
export * from './dupire';
export * from './fourier';
export * from './blend';

export * from './sweeps';
export * from './paths';

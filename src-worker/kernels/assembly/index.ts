export * from './sweeps';

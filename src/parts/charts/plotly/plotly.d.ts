declare module 'plotly.js/lib/*' {
  const part: typeof import('plotly.js') & { register(parts: unknown[]): void };
  export default part;
}

// saxon-js ships no types. engine.ts describes the part that is used.
declare module 'saxon-js' {
  const saxon: unknown;
  export default saxon;
}

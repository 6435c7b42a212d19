// Files that the bundler reads in as data.
declare module 'katex/dist/fonts/*' {
  const bytes: Uint8Array;
  export default bytes;
}

declare module 'katex/dist/katex.min.css' {
  const text: string;
  export default text;
}

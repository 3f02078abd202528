// The bundler reads a grammar as its text.

declare module "*.grammar" {
  const text: string;
  export default text;
}

declare module "*.ebnf" {
  export { default } from "*.grammar";
}

declare module "*.y" {
  export { default } from "*.grammar";
}

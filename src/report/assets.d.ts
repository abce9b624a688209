declare module '*/page.css' {
  const text: string;
  export default text;
}

declare module '*/page.browser.js' {
  const text: string;
  export default text;
}

// The lexical forms of binary values (XML Schema Part 2, §3.2.15 and §3.2.16). Callers take out whitespace first.

export function isHexBinary(text: string): boolean {
  return text.length % 2 === 0 && !/[^\da-f]/i.test(text);
}

export function isBase64Binary(text: string): boolean {
  // The bits that padding leaves over must be zero.
  const padding = /[AQgw]==$|[AEIMQUYcgkosw048]=$/.exec(text.slice(-3))?.[0].slice(1) ?? '';
  return text.length % 4 === 0 && !/[^A-Za-z\d+/]/.test(text.slice(0, text.length - padding.length));
}

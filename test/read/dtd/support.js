export const withDtd = (subset, body) => `<!DOCTYPE r [${subset}]>${body}`;

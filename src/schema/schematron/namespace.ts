/** It stands apart, so that the rest of Schematron is loaded only for a schema that has it. */
export const SCHEMATRON = 'http://purl.oclc.org/dsdl/schematron';

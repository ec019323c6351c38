/** The part of a Standard Schema validator, as Zod, Valibot and ArkType make them, that `check` uses. */
export interface StandardSchema<Output = unknown> {
  /** The interface that all these libraries share. */
  readonly '~standard': {
    readonly validate: (value: unknown) => StandardSchemaResult<Output> | Promise<StandardSchemaResult<Output>>;
  };
}

/** What a {@link StandardSchema} says of a value. */
export type StandardSchemaResult<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly StandardSchemaIssue[] };

/** One complaint of a {@link StandardSchema}. */
export interface StandardSchemaIssue {
  /** What is wrong. */
  readonly message: string;
  /** Where in the value. */
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

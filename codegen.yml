schema: schema/*.graphql
generates:
  src/generated.ts:
    plugins:
      - typescript
      - typescript-resolvers
    config:
      useTypeImports: true
      enumsAsTypes: true
      immutableTypes: true
      skipTypename: true
      strictScalars: true
      scalars:
        JSON: unknown
        JSONObject: Readonly<Record<string, unknown>>
        BigInt: bigint

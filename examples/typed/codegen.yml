# npx sheaf schema > .schema.graphql && npx graphql-codegen
schema: .schema.graphql
generates:
  generated.ts:
    plugins:
      - typescript
      - typescript-resolvers
    config:
      useTypeImports: true
      useIndexSignature: true
      enumsAsTypes: true
      contextType: sheaf-gateway#Context

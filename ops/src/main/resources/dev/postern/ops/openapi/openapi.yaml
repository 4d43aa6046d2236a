openapi: 3.1.0
info:
  title: Postern
  version: 0.1.0
  summary: A self-hosted email delivery gateway
  description: The native API. Replies may gain members, and enumerations values, in later releases. The routes that stand in for those
    of Resend, SendGrid and Postmark follow their own specifications.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers: [{url: /}]
components:
  securitySchemes:
    key:
      type: http
      scheme: bearer
      description: An API key, or a token from `POST /oauth/token`. Each operation names the scope that it needs. `account:admin` includes
        every scope but `system:admin`.
  responses:
    Error:
      description: A refusal. 429 and 503 come with `Retry-After`.
      content: {application/json: {schema: {$ref: '#/components/schemas/Refusal'}}}
  schemas:
    Refusal:
      type: object
      required: [error]
      properties:
        error:
          type: object
          required: [code, message, details]
          properties:
            code: {type: string, description: Such as `VALIDATION_ERROR`}
            message: {type: string}
            details:
              type: array
              items:
                type: object
                required: [field, issue]
                properties: {field: {type: string}, issue: {type: string}}
    PageMeta:
      type: object
      required: [count, limit, has_more]
      properties: {count: {type: integer}, limit: {type: integer}, has_more: {type: boolean}}
    CursorMeta:
      type: object
      required: [count, limit, has_more, cursor]
      properties:
        count: {type: integer}
        limit: {type: integer}
        has_more: {type: boolean}
        cursor: {type: string}
    Links:
      type: object
      required: [next]
      properties: {next: {type: [string, 'null'], description: The path and query of the next page}}
    Lane: {type: string, enum: [transactional, marketing, bulk]}
    Status:
      type: string
      enum: [scheduled, queued, unconfirmed, sent, delivered, bounced, complained, failed, suppressed, cancelled]
    EventType:
      type: string
      enum: [accepted, sent, deferred, unconfirmed, delivered, bounced, dropped, complained, opened, clicked, unsubscribed,
        resubscribed, failed, suppressed, cancelled]
    Address:
      type: object
      required: [email, name]
      properties: {email: {type: string}, name: {type: string}}
    RejectedRow:
      type: object
      required: [line, value, issue]
      properties: {line: {type: integer}, value: {type: string}, issue: {type: string}}
    AddressInput:
      description: '`a@example.com`, `Name <a@example.com>` or an object'
      anyOf: [{type: string}, {$ref: '#/components/schemas/NamedAddress'}]
    NamedAddress:
      type: object
      required: [email]
      properties: {email: {type: string}, name: {type: string}}
      additionalProperties: false
    Addresses:
      anyOf:
        - {$ref: '#/components/schemas/AddressInput'}
        - {type: array, items: {$ref: '#/components/schemas/AddressInput'}}

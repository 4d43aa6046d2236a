tags: [{name: Suppressions, description: Addresses that are not mailed}]
paths:
  /api/v1/suppressions:
    get:
      operationId: listSuppressions
      tags: [Suppressions]
      summary: List by address
      security: [{key: ['suppressions:read']}]
      parameters:
        - {name: search, in: query, description: A part of the address, schema: {type: string}}
        - {name: reason, in: query, schema: {$ref: '#/components/schemas/SuppressionReason'}}
        - {name: limit, in: query, description: 'At most 1,000', schema: {type: integer}}
        - {name: cursor, in: query, description: From `links.next`, schema: {type: string}}
      responses:
        '200':
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [data, meta, links]
                properties:
                  data: {type: array, items: {$ref: '#/components/schemas/Suppression'}}
                  meta: {$ref: '#/components/schemas/PageMeta'}
                  links: {$ref: '#/components/schemas/Links'}
        default: {$ref: '#/components/responses/Error'}
    post:
      operationId: addSuppression
      tags: [Suppressions]
      summary: Suppress an address
      security: [{key: ['suppressions:write']}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [email]
              properties: {email: {type: string}, reason: {$ref: '#/components/schemas/SuppressionReason'}}
              additionalProperties: false
      responses:
        '200':
          description: It had that reason already
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Suppression'}}
        '201':
          description: Added
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Suppression'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/suppressions/import:
    post:
      operationId: importSuppressions
      tags: [Suppressions]
      summary: Import a CSV file
      security: [{key: ['suppressions:write']}]
      parameters:
        - name: reason
          in: query
          description: For rows that name none
          schema: {$ref: '#/components/schemas/SuppressionReason'}
        - {name: date_order, in: query, schema: {type: string, enum: [dmy, mdy]}}
      requestBody: {required: true, content: {text/csv: {schema: {type: string}}}}
      responses:
        '200':
          description: What was added
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: object
                    required: [rows, added, duplicates, expired, invalid, reasons, issues, undated, warnings]
                    properties:
                      rows: {type: integer}
                      added: {type: integer}
                      duplicates: {type: integer}
                      expired: {type: integer}
                      invalid: {type: integer}
                      reasons: {type: object, additionalProperties: {type: integer}}
                      issues: {type: array, items: {$ref: '#/components/schemas/RejectedRow'}}
                      undated: {type: integer}
                      warnings: {type: array, items: {$ref: '#/components/schemas/RejectedRow'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/suppressions/export:
    get:
      operationId: exportSuppressions
      tags: [Suppressions]
      summary: Download the list
      security: [{key: ['suppressions:read']}]
      parameters:
        - {name: search, in: query, description: A part of the address, schema: {type: string}}
        - {name: reason, in: query, schema: {$ref: '#/components/schemas/SuppressionReason'}}
      responses:
        '200': {description: A row for each reason, content: {text/csv: {schema: {type: string}}}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/suppressions/{email}:
    parameters: [{name: email, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getSuppression
      tags: [Suppressions]
      summary: Show an entry
      security: [{key: ['suppressions:read']}]
      responses:
        '200':
          description: The entry
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Suppression'}}
        default: {$ref: '#/components/responses/Error'}
    delete:
      operationId: removeSuppression
      tags: [Suppressions]
      summary: Remove every reason, or one
      security: [{key: ['suppressions:write']}]
      parameters:
        - {name: reason, in: query, schema: {$ref: '#/components/schemas/SuppressionReason'}}
      responses:
        '200':
          description: What was removed
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Suppression'}}
        default: {$ref: '#/components/responses/Error'}
components:
  schemas:
    SuppressionReason: {type: string, enum: [complaint, hard_bounce, manual, unsubscribe, soft_bounce]}
    Suppression:
      description: An address's strongest reason
      type: object
      required: [email, reason, source, created_at, expires_at, message_id, others]
      properties:
        email: {type: string}
        reason: {$ref: '#/components/schemas/SuppressionReason'}
        source: {type: string}
        created_at: {type: string, format: date-time}
        expires_at: {type: [string, 'null'], format: date-time}
        message_id: {type: [string, 'null'], format: uuid}
        others: {type: array, items: {$ref: '#/components/schemas/WeakerSuppression'}}
    WeakerSuppression:
      type: object
      required: [email, reason, source, created_at, expires_at, message_id]
      properties:
        email: {type: string}
        reason: {$ref: '#/components/schemas/SuppressionReason'}
        source: {type: string}
        created_at: {type: string, format: date-time}
        expires_at: {type: [string, 'null'], format: date-time}
        message_id: {type: [string, 'null'], format: uuid}

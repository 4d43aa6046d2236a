tags: [{name: Webhooks, description: Endpoints that are sent an account's events}]
paths:
  /api/v1/webhooks:
    post:
      operationId: createWebhook
      tags: [Webhooks]
      summary: Create an endpoint
      security: [{key: ['webhooks:write']}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [url]
              properties:
                url: {type: string}
                events: {type: array, items: {type: string}, description: Such as `email.bounced`; all if empty}
                description: {type: string}
              additionalProperties: false
      responses:
        '201':
          description: The endpoint
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Webhook'}}
        default: {$ref: '#/components/responses/Error'}
    get:
      operationId: listWebhooks
      tags: [Webhooks]
      summary: List endpoints
      security: [{key: ['webhooks:read']}]
      parameters:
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
                  data: {type: array, items: {$ref: '#/components/schemas/Webhook'}}
                  meta: {$ref: '#/components/schemas/CursorMeta'}
                  links: {$ref: '#/components/schemas/Links'}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/webhooks/messages/secret:
    get:
      operationId: getMessagesSecret
      tags: [Webhooks]
      summary: Show the secret that signs for messages' own URLs
      security: [{key: ['webhooks:write']}]
      responses:
        '200':
          description: The secret
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: object
                    required: [secret]
                    properties: {secret: {type: string}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/webhooks/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getWebhook
      tags: [Webhooks]
      summary: Show an endpoint
      security: [{key: ['webhooks:read']}]
      responses:
        '200':
          description: The endpoint
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Webhook'}}
        default: {$ref: '#/components/responses/Error'}
    patch:
      operationId: changeWebhook
      tags: [Webhooks]
      summary: Change an endpoint
      security: [{key: ['webhooks:write']}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                url: {type: string}
                events: {type: array, items: {type: string}, description: Such as `email.bounced`; all if empty}
                description: {type: string}
              additionalProperties: false
      responses:
        '200':
          description: The endpoint
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Webhook'}}
        default: {$ref: '#/components/responses/Error'}
    delete:
      operationId: deleteWebhook
      tags: [Webhooks]
      summary: Delete an endpoint and its log
      security: [{key: ['webhooks:write']}]
      responses:
        '204': {description: Deleted}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/webhooks/{id}/disable:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    post:
      operationId: disableWebhook
      tags: [Webhooks]
      summary: Stop sending
      security: [{key: ['webhooks:write']}]
      responses:
        '200':
          description: The endpoint
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Webhook'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/webhooks/{id}/enable:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    post:
      operationId: enableWebhook
      tags: [Webhooks]
      summary: Go on from where it stopped
      security: [{key: ['webhooks:write']}]
      responses:
        '200':
          description: The endpoint
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Webhook'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/webhooks/{id}/rotate:
    parameters:
      - name: id
        in: path
        required: true
        description: An endpoint's id, or `messages` for messages' own URLs
        schema: {type: string}
    post:
      operationId: rotateWebhookSecret
      tags: [Webhooks]
      summary: Make a new secret
      security: [{key: ['webhooks:write']}]
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties: {overlap_seconds: {type: integer, description: How long the old one also signs}}
              additionalProperties: false
      responses:
        '200':
          description: The secret
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: object
                    required: [secret, old_secret_expires_at]
                    properties: {secret: {type: string}, old_secret_expires_at: {type: string, format: date-time}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/webhooks/{id}/test:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    post:
      operationId: testWebhook
      tags: [Webhooks]
      summary: Queue a test event
      security: [{key: ['webhooks:write']}]
      responses:
        '202':
          description: The delivery
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Delivery'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/webhooks/{id}/replay:
    parameters:
      - name: id
        in: path
        required: true
        description: An endpoint's id, or `messages` for messages' own URLs
        schema: {type: string}
    post:
      operationId: replayFailedDeliveries
      tags: [Webhooks]
      summary: Send failed deliveries again
      security: [{key: ['webhooks:write']}]
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties: {since: {type: string, format: date-time}}
              additionalProperties: false
      responses:
        '202':
          description: How many
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: object
                    required: [replayed, has_more]
                    properties: {replayed: {type: integer}, has_more: {type: boolean}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/webhooks/{id}/deliveries:
    parameters:
      - name: id
        in: path
        required: true
        description: An endpoint's id, or `messages` for messages' own URLs
        schema: {type: string}
    get:
      operationId: listDeliveries
      tags: [Webhooks]
      summary: List deliveries, newest first
      security: [{key: ['webhooks:read']}]
      parameters:
        - name: status
          in: query
          schema: {type: string, enum: [pending, delivered, failed]}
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
                  data: {type: array, items: {$ref: '#/components/schemas/Delivery'}}
                  meta: {$ref: '#/components/schemas/CursorMeta'}
                  links: {$ref: '#/components/schemas/Links'}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/webhooks/{id}/deliveries/{delivery}:
    parameters:
      - name: id
        in: path
        required: true
        description: An endpoint's id, or `messages` for messages' own URLs
        schema: {type: string}
      - {name: delivery, in: path, required: true, schema: {type: string}}
    get:
      operationId: getDelivery
      tags: [Webhooks]
      summary: Show a delivery
      security: [{key: ['webhooks:read']}]
      responses:
        '200':
          description: The delivery
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Delivery'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/webhooks/{id}/deliveries/{delivery}/replay:
    parameters:
      - name: id
        in: path
        required: true
        description: An endpoint's id, or `messages` for messages' own URLs
        schema: {type: string}
      - {name: delivery, in: path, required: true, schema: {type: string}}
    post:
      operationId: replayDelivery
      tags: [Webhooks]
      summary: Send a delivery again
      security: [{key: ['webhooks:write']}]
      responses:
        '202':
          description: The delivery
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Delivery'}}
        default: {$ref: '#/components/responses/Error'}
components:
  schemas:
    Webhook:
      type: object
      required: [id, url, events, description, status, created_at, failing_since, last_error, disabled_at, disabled_reason]
      properties:
        id: {type: string, format: uuid}
        url: {type: string}
        events: {type: array, items: {type: string}}
        description: {type: string}
        status: {type: string, enum: [enabled, disabled]}
        created_at: {type: string, format: date-time}
        failing_since: {type: [string, 'null'], format: date-time}
        last_error: {type: [string, 'null']}
        disabled_at: {type: [string, 'null'], format: date-time}
        disabled_reason: {type: [string, 'null']}
        secret: {type: string, description: Only when it is created}
    Delivery:
      type: object
      required: [id, event_id, type, message_id, recipient, status, created_at, next_attempt_at, attempts, history]
      properties:
        id: {type: string}
        event_id: {type: string}
        type: {type: string}
        message_id: {type: [string, 'null'], format: uuid}
        recipient: {type: [string, 'null']}
        url: {type: string}
        status: {type: string, enum: [pending, delivered, failed]}
        created_at: {type: string, format: date-time}
        next_attempt_at: {type: [string, 'null'], format: date-time}
        attempts: {type: integer}
        history: {type: array, items: {$ref: '#/components/schemas/Attempt'}}
    Attempt:
      type: object
      required: [at, duration_ms, status, error, response]
      properties:
        at: {type: string, format: date-time}
        duration_ms: {type: integer}
        status: {type: [integer, 'null']}
        error: {type: [string, 'null']}
        response: {type: [string, 'null']}

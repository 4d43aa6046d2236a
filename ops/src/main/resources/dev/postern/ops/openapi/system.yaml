tags: [{name: System, description: What all accounts share}]
paths:
  /api/v1/queues:
    get:
      operationId: listQueues
      tags: [System]
      summary: List the deepest queues
      security: [{key: ['system:admin']}]
      parameters: [{name: limit, in: query, schema: {type: integer}}]
      responses:
        '200':
          description: The queues, and every pause
          content:
            application/json:
              schema:
                type: object
                required: [data, meta]
                properties:
                  data: {type: array, items: {$ref: '#/components/schemas/Queue'}}
                  meta:
                    type: object
                    required: [count, dispatchers, pauses]
                    properties:
                      count: {type: integer}
                      dispatchers: {type: integer}
                      pauses: {type: array, items: {$ref: '#/components/schemas/Pause'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/providers:
    get:
      operationId: listProviders
      tags: [System]
      summary: Show each provider
      security: [{key: ['system:admin']}]
      responses:
        '200':
          description: The providers
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {type: array, items: {$ref: '#/components/schemas/Provider'}}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/providers/{name}/pause:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    post:
      operationId: pauseProvider
      tags: [System]
      summary: Pause a provider
      security: [{key: ['system:admin']}]
      responses:
        '200':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Pause'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/providers/{name}/resume:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    post:
      operationId: resumeProvider
      tags: [System]
      summary: Resume a provider
      security: [{key: ['system:admin']}]
      responses:
        '200':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Pause'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/queues/{name}/pause:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    post:
      operationId: pauseDomain
      tags: [System]
      summary: Pause mail to a domain's group
      security: [{key: ['system:admin']}]
      responses:
        '200':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Pause'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/queues/{name}/resume:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    post:
      operationId: resumeDomain
      tags: [System]
      summary: Resume mail to a domain's group
      security: [{key: ['system:admin']}]
      responses:
        '200':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Pause'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/queues/lanes/{name}/pause:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    post:
      operationId: pauseLane
      tags: [System]
      summary: Pause a lane
      security: [{key: ['system:admin']}]
      responses:
        '200':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Pause'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/queues/lanes/{name}/resume:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    post:
      operationId: resumeLane
      tags: [System]
      summary: Resume a lane
      security: [{key: ['system:admin']}]
      responses:
        '200':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Pause'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/queues/accounts/{name}/pause:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    post:
      operationId: pauseAccount
      tags: [System]
      summary: Pause an account's marketing and bulk mail
      security: [{key: ['system:admin']}]
      responses:
        '200':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Pause'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/queues/accounts/{name}/resume:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    post:
      operationId: resumeAccount
      tags: [System]
      summary: Resume an account's marketing and bulk mail
      security: [{key: ['system:admin']}]
      responses:
        '200':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Pause'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/reload:
    post:
      operationId: reload
      tags: [System]
      summary: Reload this node's configuration
      security: [{key: ['system:admin']}]
      responses:
        '200':
          description: The changed settings that were not applied
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: object
                    required: [needs_restart]
                    properties: {needs_restart: {type: array, items: {type: string}}}
        default: {$ref: '#/components/responses/Error'}
  /metrics:
    get:
      operationId: getMetrics
      tags: [System]
      summary: Give metrics for Prometheus
      security: [{key: ['system:admin']}]
      responses:
        '200': {description: The metrics, content: {text/plain: {schema: {type: string}}}}
        default: {$ref: '#/components/responses/Error'}
  /health/live:
    get:
      operationId: getLiveness
      tags: [System]
      summary: Tell whether the process answers
      security: []
      responses:
        '200':
          description: It does
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: object
                    required: [status]
                    properties: {status: {type: string, enum: [live]}}
        default: {$ref: '#/components/responses/Error'}
  /health/ready:
    get:
      operationId: getReadiness
      tags: [System]
      summary: Tell whether the node can serve
      security: []
      responses:
        '200':
          description: It can
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Readiness'}}
        '503':
          description: It cannot
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Readiness'}}
        default: {$ref: '#/components/responses/Error'}
  /openapi.json:
    get:
      operationId: getOpenApi
      tags: [System]
      summary: Give this document
      security: []
      responses:
        '200': {description: OpenAPI 3.1, content: {application/json: {schema: {type: object}}}}
        default: {$ref: '#/components/responses/Error'}
components:
  schemas:
    Pause:
      type: object
      required: [kind, name, paused]
      properties:
        kind: {type: string, enum: [provider, domain, lane, account, campaign]}
        name: {type: string}
        paused: {type: [string, 'null'], description: The reason}
    Queue:
      type: object
      required: [lane, account, test, campaign, shard, domain, depth, scheduled, sending, oldest_age_seconds, paused, slowed, limit]
      properties:
        lane: {$ref: '#/components/schemas/Lane'}
        account: {type: string}
        test: {type: boolean, description: Whether it holds the mail of the account's test keys}
        campaign: {type: [integer, 'null']}
        shard: {type: string}
        domain: {type: [string, 'null']}
        depth: {type: integer}
        scheduled: {type: integer}
        sending: {type: integer}
        oldest_age_seconds: {type: number}
        paused: {type: [string, 'null']}
        slowed: {type: [string, 'null']}
        limit:
          type: object
          required: [per_second, burst, concurrency, reason]
          properties:
            per_second: {type: number}
            burst: {type: integer}
            concurrency: {type: [integer, 'null']}
            reason: {type: string, enum: [default, configured, deferrals]}
    Provider:
      type: object
      required: [name, priority, weight, lanes, paused, breaker, in_flight, concurrency, per_second, throttled_until, quota, last_error,
        last_error_at, avoided_domains, capabilities]
      properties:
        name: {type: string}
        priority: {type: integer}
        weight: {type: integer}
        lanes: {type: array, items: {$ref: '#/components/schemas/Lane'}}
        paused: {type: [string, 'null']}
        breaker: {type: string, enum: [closed, half_open, open]}
        in_flight: {type: integer}
        concurrency: {type: integer}
        per_second: {type: [number, 'null']}
        throttled_until: {type: [string, 'null'], format: date-time}
        quota: {anyOf: [{$ref: '#/components/schemas/ProviderQuota'}, {type: 'null'}]}
        last_error: {type: [string, 'null']}
        last_error_at: {type: [string, 'null'], format: date-time}
        avoided_domains: {type: array, items: {type: string}}
        capabilities:
          type: object
          required: [features, max_recipients, max_bytes, idempotency_keys]
          properties:
            features: {type: array, items: {type: string}}
            max_recipients: {type: [integer, 'null']}
            max_bytes: {type: [integer, 'null']}
            idempotency_keys: {type: boolean}
    ProviderQuota:
      type: object
      required: [used, limit, warmup_day, resets_at]
      properties:
        used: {type: integer}
        limit: {type: integer}
        warmup_day: {type: [integer, 'null']}
        resets_at: {type: string, format: date-time}
    Readiness:
      type: object
      required: [status, postgres, redis]
      properties:
        status: {type: string, enum: [ready, not_ready]}
        postgres: {type: string, enum: [up, down]}
        redis: {type: string, enum: [up, down]}
        kafka: {type: string, enum: [up, down], description: On a tracking node that is configured for it.}

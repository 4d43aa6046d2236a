tags: [{name: Campaigns, description: One message to a list}]
paths:
  /api/v1/campaigns:
    post:
      operationId: createCampaign
      tags: [Campaigns]
      summary: Create a draft
      security: [{key: ['campaigns:write']}]
      parameters:
        - name: Idempotency-Key
          in: header
          description: The same key with the same request gives the first answer, for at least 24 hours
          schema: {type: string}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/NewCampaign'}}}
      responses:
        '201':
          description: The campaign
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Campaign'}}
        default: {$ref: '#/components/responses/Error'}
    get:
      operationId: listCampaigns
      tags: [Campaigns]
      summary: List campaigns, newest first
      security: [{key: ['campaigns:read']}]
      parameters:
        - {name: status, in: query, schema: {$ref: '#/components/schemas/CampaignStatus'}}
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
                  data: {type: array, items: {$ref: '#/components/schemas/CampaignSummary'}}
                  meta: {$ref: '#/components/schemas/PageMeta'}
                  links: {$ref: '#/components/schemas/Links'}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getCampaign
      tags: [Campaigns]
      summary: Show a campaign
      security: [{key: ['campaigns:read']}]
      responses:
        '200':
          description: The campaign
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Campaign'}}
        default: {$ref: '#/components/responses/Error'}
    patch:
      operationId: editCampaign
      tags: [Campaigns]
      summary: Change a draft
      security: [{key: ['campaigns:write']}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/CampaignChange'}}}
      responses:
        '200':
          description: The campaign
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/Campaign'}}
        default: {$ref: '#/components/responses/Error'}
    delete:
      operationId: deleteCampaign
      tags: [Campaigns]
      summary: Delete a campaign and its list
      security: [{key: ['campaigns:write']}]
      responses:
        '204': {description: Deleted}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}/recipients:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    post:
      operationId: addRecipients
      tags: [Campaigns]
      summary: Add to a draft's list
      security: [{key: ['campaigns:write']}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [recipients]
              properties:
                recipients: {type: array, items: {anyOf: [{type: string}, {$ref: '#/components/schemas/ListEntry'}]}}
              additionalProperties: false
          text/csv: {schema: {type: string}}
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
                    required: [added, duplicates, suppressed, invalid, recipients, issues]
                    properties:
                      added: {type: integer}
                      duplicates: {type: integer}
                      suppressed: {type: integer}
                      invalid: {type: integer}
                      recipients: {type: integer}
                      issues: {type: array, items: {$ref: '#/components/schemas/RejectedRow'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}/preview:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    post:
      operationId: previewCampaign
      tags: [Campaigns]
      summary: Render one recipient's mail
      security: [{key: ['campaigns:read']}]
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties: {recipient: {type: string}, data: {type: object}}
              additionalProperties: false
      responses:
        '200':
          description: The rendering
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: object
                    required: [to, subject, html, text]
                    properties:
                      to: {$ref: '#/components/schemas/Address'}
                      subject: {type: string}
                      html: {type: [string, 'null']}
                      text: {type: [string, 'null']}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}/test:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    post:
      operationId: testCampaign
      tags: [Campaigns]
      summary: Send copies to up to 20 addresses
      security: [{key: ['campaigns:write']}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [to]
              properties:
                to: {$ref: '#/components/schemas/Addresses'}
                recipient: {type: string}
                data: {type: object}
              additionalProperties: false
      responses:
        '202':
          description: The copies
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: array
                    items:
                      type: object
                      required: [id, to]
                      properties: {id: {type: string, format: uuid}, to: {type: string}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}/send:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    post:
      operationId: sendCampaign
      tags: [Campaigns]
      summary: Start it, now or later
      security: [{key: ['campaigns:write']}]
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties: {send_at: {type: string, format: date-time}}
              additionalProperties: false
      responses:
        '202':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/CampaignState'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}/pause:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    post:
      operationId: pauseCampaign
      tags: [Campaigns]
      summary: Pause it
      security: [{key: ['campaigns:write']}]
      responses:
        '200':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/CampaignState'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}/resume:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    post:
      operationId: resumeCampaign
      tags: [Campaigns]
      summary: Resume it
      security: [{key: ['campaigns:write']}]
      responses:
        '200':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/CampaignState'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}/cancel:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    post:
      operationId: cancelCampaign
      tags: [Campaigns]
      summary: Cancel it
      security: [{key: ['campaigns:write']}]
      responses:
        '200':
          description: Its state
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties: {data: {$ref: '#/components/schemas/CampaignState'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}/progress:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getCampaignProgress
      tags: [Campaigns]
      summary: Show how far it is
      security: [{key: ['campaigns:read']}]
      responses:
        '200':
          description: Its progress
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: object
                    required: [status, total, pending, queued, unconfirmed, sent, delivered, bounced, complained, failed, suppressed,
                      cancelled, per_second, estimated_end]
                    properties:
                      status: {$ref: '#/components/schemas/CampaignStatus'}
                      total: {type: integer}
                      pending: {type: integer}
                      queued: {type: integer}
                      unconfirmed: {type: integer}
                      sent: {type: integer}
                      delivered: {type: integer}
                      bounced: {type: integer}
                      complained: {type: integer}
                      failed: {type: integer}
                      suppressed: {type: integer}
                      cancelled: {type: integer}
                      per_second: {type: number}
                      estimated_end: {type: [string, 'null'], format: date-time}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}/results:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getCampaignResults
      tags: [Campaigns]
      summary: Show its counters and top links
      security: [{key: ['campaigns:read']}]
      responses:
        '200':
          description: Its results
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: object
                    required: [totals, links]
                    properties:
                      totals: {$ref: '#/components/schemas/Figures'}
                      links: {type: array, items: {$ref: '#/components/schemas/LinkClicks'}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}/attachments/{index}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: string}}
      - {name: index, in: path, required: true, description: Counted from 0, schema: {type: integer}}
    get:
      operationId: getCampaignAttachment
      tags: [Campaigns]
      summary: Download an attachment
      security: [{key: ['campaigns:read']}]
      responses:
        '200': {description: The file, content: {application/octet-stream: {schema: {type: string}}}}
        default: {$ref: '#/components/responses/Error'}
  /api/v1/campaigns/{id}/export:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    get:
      operationId: exportCampaign
      tags: [Campaigns]
      summary: Download each recipient's outcome
      security: [{key: ['campaigns:read']}]
      responses:
        '200': {description: A row for each recipient, content: {text/csv: {schema: {type: string}}}}
        default: {$ref: '#/components/responses/Error'}
components:
  schemas:
    CampaignStatus: {type: string, enum: [draft, scheduled, sending, paused, cancelled, sent]}
    CampaignSummary:
      type: object
      required: [id, name, status, lane, recipients, created_at, send_at, started_at, finished_at]
      properties:
        id: {type: integer}
        name: {type: string}
        status: {$ref: '#/components/schemas/CampaignStatus'}
        lane: {$ref: '#/components/schemas/Lane'}
        recipients: {type: integer}
        created_at: {type: string, format: date-time}
        send_at: {type: [string, 'null'], format: date-time}
        started_at: {type: [string, 'null'], format: date-time}
        finished_at: {type: [string, 'null'], format: date-time}
    CampaignState:
      type: object
      required: [id, name, status, lane, recipients, created_at, send_at, started_at, finished_at, progress]
      properties:
        id: {type: integer}
        name: {type: string}
        status: {$ref: '#/components/schemas/CampaignStatus'}
        lane: {$ref: '#/components/schemas/Lane'}
        recipients: {type: integer}
        created_at: {type: string, format: date-time}
        send_at: {type: [string, 'null'], format: date-time}
        started_at: {type: [string, 'null'], format: date-time}
        finished_at: {type: [string, 'null'], format: date-time}
        progress: {$ref: '#/components/schemas/Progress'}
    Progress:
      type: object
      required: [total, pending, queued, unconfirmed, sent, delivered, bounced, complained, failed, suppressed, cancelled, per_second,
        estimated_end]
      properties:
        total: {type: integer}
        pending: {type: integer}
        queued: {type: integer}
        unconfirmed: {type: integer}
        sent: {type: integer}
        delivered: {type: integer}
        bounced: {type: integer}
        complained: {type: integer}
        failed: {type: integer}
        suppressed: {type: integer}
        cancelled: {type: integer}
        per_second: {type: number}
        estimated_end: {type: [string, 'null'], format: date-time}
    NewCampaign:
      type: object
      required: [name, from]
      properties:
        name: {type: string}
        idempotency_key: {type: string}
        from: {$ref: '#/components/schemas/AddressInput'}
        reply_to: {$ref: '#/components/schemas/Addresses'}
        subject: {type: string, description: Required unless a template brings it}
        html: {type: string}
        text: {type: string, description: Derived from the HTML if absent}
        template: {type: string, description: '`welcome`, or `welcome@3`'}
        data: {type: object, description: The template's variables}
        strict: {type: boolean, description: '`false` prints nothing for a missing variable'}
        provider_template:
          type: object
          additionalProperties: {anyOf: [{type: string}, {type: integer}]}
          description: By provider name, its hosted template
        data_for:
          type: object
          additionalProperties: {type: object}
          description: By provider name, variables laid over `data`
        provider_options:
          type: object
          additionalProperties: {type: object}
          description: By provider name, further request fields
        attachments: {type: array, items: {$ref: '#/components/schemas/AttachmentInput'}}
        headers: {type: object, additionalProperties: {type: string}}
        tags: {type: array, items: {type: string}}
        metadata: {type: object, additionalProperties: {type: string}, description: Comes back in events}
        lane: {$ref: '#/components/schemas/Lane'}
        track: {$ref: '#/components/schemas/TrackInput'}
        send_at: {type: string, format: date-time}
        expires_at: {type: string, format: date-time, description: 'If it still waits then, it fails'}
        provider: {type: string, description: The provider to try first}
        fallback: {type: boolean, description: '`false` forbids any other provider'}
        webhook_url: {type: string, description: Also gets the events}
        inline_css: {type: boolean}
      additionalProperties: false
    CampaignChange:
      description: '`null` removes a field'
      type: object
      properties:
        name: {type: [string, 'null']}
        from: {anyOf: [{$ref: '#/components/schemas/AddressInput'}, {type: 'null'}]}
        reply_to: {anyOf: [{$ref: '#/components/schemas/Addresses'}, {type: 'null'}]}
        subject: {type: [string, 'null']}
        html: {type: [string, 'null']}
        text: {type: [string, 'null']}
        template: {type: [string, 'null']}
        data: {type: [object, 'null']}
        strict: {type: [boolean, 'null']}
        provider_template:
          type: [object, 'null']
          additionalProperties: {anyOf: [{type: string}, {type: integer}]}
        data_for: {type: [object, 'null'], additionalProperties: {type: object}}
        provider_options: {type: [object, 'null'], additionalProperties: {type: object}}
        attachments: {type: [array, 'null'], items: {$ref: '#/components/schemas/AttachmentInput'}}
        headers: {type: [object, 'null'], additionalProperties: {type: string}}
        tags: {type: [array, 'null'], items: {type: string}}
        metadata: {type: [object, 'null'], additionalProperties: {type: string}}
        lane: {anyOf: [{$ref: '#/components/schemas/Lane'}, {type: 'null'}]}
        track: {anyOf: [{$ref: '#/components/schemas/TrackInput'}, {type: 'null'}]}
        send_at: {type: [string, 'null'], format: date-time}
        expires_at: {type: [string, 'null'], format: date-time}
        provider: {type: [string, 'null']}
        fallback: {type: [boolean, 'null']}
        webhook_url: {type: [string, 'null']}
        inline_css: {type: [boolean, 'null']}
      additionalProperties: false
    Campaign:
      description: Its state, and its fields as they were given
      type: object
      required: [id, name, status, lane, recipients, created_at, send_at, started_at, finished_at, progress, variables]
      properties:
        from: {$ref: '#/components/schemas/AddressInput'}
        reply_to: {$ref: '#/components/schemas/Addresses'}
        subject: {type: string, description: Required unless a template brings it}
        html: {type: string}
        text: {type: string, description: Derived from the HTML if absent}
        template: {type: string, description: '`welcome`, or `welcome@3`'}
        data: {type: object, description: The template's variables}
        strict: {type: boolean, description: '`false` prints nothing for a missing variable'}
        provider_template:
          type: object
          additionalProperties: {anyOf: [{type: string}, {type: integer}]}
          description: By provider name, its hosted template
        data_for:
          type: object
          additionalProperties: {type: object}
          description: By provider name, variables laid over `data`
        provider_options:
          type: object
          additionalProperties: {type: object}
          description: By provider name, further request fields
        attachments: {type: array, items: {$ref: '#/components/schemas/CampaignAttachment'}}
        headers: {type: object, additionalProperties: {type: string}}
        tags: {type: array, items: {type: string}}
        metadata: {type: object, additionalProperties: {type: string}, description: Comes back in events}
        lane: {$ref: '#/components/schemas/Lane'}
        track: {$ref: '#/components/schemas/TrackInput'}
        send_at: {type: [string, 'null'], format: date-time}
        expires_at: {type: string, format: date-time, description: 'If it still waits then, it fails'}
        provider: {type: string, description: The provider to try first}
        fallback: {type: boolean, description: '`false` forbids any other provider'}
        webhook_url: {type: string, description: Also gets the events}
        inline_css: {type: boolean}
        id: {type: integer}
        name: {type: string}
        status: {$ref: '#/components/schemas/CampaignStatus'}
        recipients: {type: integer}
        created_at: {type: string, format: date-time}
        started_at: {type: [string, 'null'], format: date-time}
        finished_at: {type: [string, 'null'], format: date-time}
        progress: {$ref: '#/components/schemas/Progress'}
        variables: {type: array, items: {type: string}}
    CampaignAttachment:
      type: object
      required: [filename, size]
      properties:
        filename: {type: string}
        content_type: {type: [string, 'null']}
        content_id: {type: [string, 'null']}
        size: {type: integer}
    ListEntry:
      type: object
      required: [email]
      properties: {email: {type: string}, name: {type: string}, data: {type: object}}
      additionalProperties: false

tags:
  - name: Tracking
    description: What readers and providers call. The token or the signature stands in for a key
paths:
  /t/o/{token}:
    parameters: [{name: token, in: path, required: true, schema: {type: string}}]
    get:
      operationId: open
      tags: [Tracking]
      summary: Count an open
      security: []
      responses:
        '200': {description: A transparent pixel, content: {image/gif: {schema: {type: string}}}}
        '404': {description: The token is not valid}
        default: {$ref: '#/components/responses/Error'}
  /t/c/{token}:
    parameters: [{name: token, in: path, required: true, schema: {type: string}}]
    get:
      operationId: click
      tags: [Tracking]
      summary: Count a click
      security: []
      responses:
        '302': {description: To the link's target}
        '404': {description: The token is not valid}
        default: {$ref: '#/components/responses/Error'}
  /t/u/{token}:
    parameters: [{name: token, in: path, required: true, schema: {type: string}}]
    get:
      operationId: askToUnsubscribe
      tags: [Tracking]
      summary: Show the confirmation page
      security: []
      responses:
        '200': {description: The page, content: {text/html: {schema: {type: string}}}}
        '404': {description: The token is not valid, content: {text/html: {schema: {type: string}}}}
        '503': {description: A newer release made the token, content: {text/html: {schema: {type: string}}}}
        default: {$ref: '#/components/responses/Error'}
    post:
      operationId: unsubscribe
      tags: [Tracking]
      summary: Unsubscribe, by the page or in one click
      security: []
      responses:
        '200': {description: Done, content: {text/html: {schema: {type: string}}}}
        '404': {description: The token is not valid, content: {text/html: {schema: {type: string}}}}
        '503': {description: It could not be stored or a newer release made the token, content: {text/html: {schema: {type: string}}}}
        default: {$ref: '#/components/responses/Error'}
  /hooks/{provider}:
    parameters: [{name: provider, in: path, required: true, schema: {type: string}}]
    post:
      operationId: takeProviderEvents
      tags: [Tracking]
      summary: Take a provider's events, in its own format
      security: []
      requestBody: {required: true, content: {'*/*': {schema: {type: string}}}}
      responses:
        '200':
          description: They are stored
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    type: object
                    required: [events, ignored]
                    properties: {events: {type: integer}, ignored: {type: integer}}
        default: {$ref: '#/components/responses/Error'}
    get:
      operationId: answerProviderProbe
      tags: [Tracking]
      summary: Answer a provider's check of its URL
      security: []
      responses:
        '200': {description: The URL is in use}
        default: {$ref: '#/components/responses/Error'}

# The form of a manifest, in JSON Schema. docs/calibration.md explains the keys.
type: object
required: [experiments]
additionalProperties: false
properties:
  version: {const: 1}
  seeds: {type: integer, minimum: 1, maximum: 1000}
  set: {$ref: "#/$defs/changes"}
  parameters:
    type: object
    propertyNames: {type: string}
    additionalProperties:
      type: object
      required: [start, min, max]
      additionalProperties: false
      properties: {start: {type: number}, min: {type: number}, max: {type: number}}
  experiments:
    type: array
    minItems: 1
    items:
      type: object
      required: [name, use, scenario, measures]
      additionalProperties: false
      properties:
        name: {type: string}
        use: {enum: [fit, test]}
        source: {type: string}
        scenario: {type: string}
        set: {$ref: "#/$defs/changes"}
        recording:
          type: object
          required: [file]
          additionalProperties: false
          properties:
            file: {type: string}
            frame_rate: {type: number, exclusiveMinimum: 0}
            unit: {enum: [m, cm]}
            people: {$ref: "#/$defs/changes"}
        measures: {type: array, minItems: 1, items: {$ref: "#/$defs/measure"}}
$defs:
  changes: {type: object, propertyNames: {type: string}}
  pair: {type: array, minItems: 2, maxItems: 2, items: {type: number}}
  box: {type: array, minItems: 4, maxItems: 4, items: {type: number}}
  measure:
    type: object
    additionalProperties: false
    properties:
      name: {type: string}
      flow: {type: [string, array], minItems: 2, maxItems: 2, uniqueItems: true, items: {$ref: "#/$defs/pair"}}
      density: {$ref: "#/$defs/box"}
      speed: {$ref: "#/$defs/box"}
      count: {type: string}
      between: {$ref: "#/$defs/pair"}
      floor: {type: string}
      measured:
        {type: [number, array], exclusiveMinimum: 0, minItems: 2, maxItems: 2, items: {type: number, minimum: 0}}
      within: {type: number, minimum: 0}

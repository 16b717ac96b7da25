id: nanotechnology
version: 1
name: Nanotechnology
threshold: 10

subThemes:
  - name: Nanotechnology
    phrases:
      - any: [nanotech*, nano technology, nanoscience, nanoengineer*, nano engineered, molecular manufacturing]
        weight: 10
      - any: [nanoscale, nano scale, nanostructur*, nano structured, nanosize*, nano sized, atomic scale, atomic level]
        weight: 7
      - any: [nano*]
        weight: 3
  - name: Nanomaterials
    phrases:
      - any:
          [
            nanomaterial*,
            nano material,
            nanocomposite*,
            nano composite,
            nanocoating*,
            nano coating,
            nanopowder*,
            nano powder,
          ]
        weight: 9
      - any:
          [
            nanotube*,
            nano tube,
            nanofib*,
            nano fiber,
            nanowire*,
            nanoplatelet*,
            nanocrystal*,
            nanocellulose,
            nanodiamond*,
            fullerene,
          ]
        weight: 8
      - any: [graphene]
        weight: 7
      - any: [quantum dot]
        weight: 8
  - name: Nanomedicine
    phrases:
      - any: [nanomedicine*, nano medicine, nanotherap*, nanopharma*, nanomedical, nanoviricide*]
        weight: 10
      - any:
          [
            nanoparticle*,
            nano particle,
            nanocarrier*,
            nanoemulsion*,
            nanoformulat*,
            nanomicell*,
            nanocapsule*,
            nanopore*,
          ]
        weight: 8
      - any: [liposom*, dendrimer]
        weight: 2
  - name: Nanoelectronics
    phrases:
      - any: [nanoelectronic*, nanophotonic*, nanoimprint*, nano imprint, nanolithograph*, nanofabricat*, nanopattern*]
        weight: 9
      - any:
          [atomic layer deposition, extreme ultraviolet lithography, electron beam lithography, molecular beam epitaxy]
        weight: 5
  - name: Nanometrology
    phrases:
      - any:
          [
            nanometrolog*,
            atomic force microscop*,
            scanning probe microscop*,
            scanning tunneling microscop*,
            nanoindent*,
            nanoposition*,
          ]
        weight: 9
      - any: [electron microscop*, focused ion beam]
        weight: 3

exclusions:
  - nano cap
  - nano caps
  - nanocap
  - nanocaps
  - nano capitalization
  - nano satellite
  - nanosat*
  - nanosecond*
  - nano second
  - nano loan
  - nano lending
  - nano credit
  - nano finance
  - nano influencer
  - nano SIM
  - nano brewery
  - nanogram*
  - nanodegree*

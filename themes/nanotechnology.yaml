id: nanotechnology
version: 2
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
  - name: Molecular nanotechnology
    phrases:
      - any: [molecular nanotechnology, molecular machine, molecular assembler, DNA origami, atomically precise]
        weight: 10
      - any: [molecular self assembly, self assembling, molecular scale, atomically thin, single molecule]
        weight: 5
  - name: Tools that work at the nanoscale
    phrases:
      - any:
          [
            semiconductor equipment,
            semiconductor manufacturing equipment,
            semiconductor production equipment,
            semiconductor processing equipment,
            semiconductor process equipment,
            semiconductor fabrication equipment,
            semiconductor capital equipment,
            wafer fabrication equipment,
            wafer processing equipment,
          ]
        weight: 5
      - any:
          [
            chemical vapor deposition,
            chemical vapour deposition,
            physical vapor deposition,
            physical vapour deposition,
            thin film deposition,
            MOCVD,
            PECVD,
            epitaxy,
            ion implant*,
            ion beam,
            plasma etch*,
            chemical mechanical planarization,
          ]
        weight: 4
      - any: [lithograph*, photolithograph*, etch, etching, deposition]
        with: [semiconductor, wafer, integrated circuit]
        weight: 4
      - any: [metrology]
        with: [semiconductor, wafer, thin film, process control]
        weight: 7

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

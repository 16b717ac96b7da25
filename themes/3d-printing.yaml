id: 3d-printing
version: 1
name: 3D printing
threshold: 10

subThemes:
  - name: Printers and processes
    phrases:
      - any: [3D printing, 3-D printing, three-dimensional printing, 3D printed, 3Dprinting]
        weight: 10
      - any:
          [3D printer, 3-D printer, three-dimensional printer, 3D metal printer, 3D metal printing, metal 3D printing]
        weight: 10
      - any:
          [
            additive manufacturing,
            additively manufactured,
            additive layer manufacturing,
            metal additive,
            additive construction,
          ]
        weight: 10
      - any:
          - stereolithograph*
          - selective laser melting
          - selective laser sintering
          - laser sintering
          - fused deposition
          - fused filament
          - binder jetting
          - powder bed fusion
          - electron beam melting
          - directed energy deposition
          - material jetting
          - photopolymer jetting
        weight: 7
  - name: Materials
    phrases:
      - any: [metal powder, printing material, print material, filament, photopolymer, resin, powder]
        with: [3D, 3-D, additive manufacturing]
        weight: 4
  - name: Software and services
    phrases:
      - any: [rapid prototyping, rapid prototype, on-demand parts, on-demand manufacturing, digital manufacturing]
        weight: 3
      - any: [3D scanner, 3D scanning, 3D CAD, 3D design software, build preparation]
        weight: 2
  - name: Bioprinting
    phrases:
      - any: [bioprint*, bio-printing, bio-printer, bioink, bioinks]
        weight: 9

exclusions: [food additive, fuel additive, feed additive, lubricant additive, chemical additive, plastic additive]

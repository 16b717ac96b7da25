/** What an invented company does. */
export interface Business {
  /** The last word of its name. */
  trades: readonly string[];
  /** One of these. */
  sectors: readonly string[];
  /** Two of these, in any order, describe it. */
  activities: readonly string[];
  theme?: string;
  category?: string;
}

const business = (
  sector: string,
  trades: string,
  activities: string[],
  theme?: string,
  category?: string,
): Business => ({ sectors: sector.split(', '), trades: trades.split(' '), activities, theme, category });

export const PRINTING = business(
  'Industrials, Industrials, Technology, Materials',
  'Additive Layers Fabrication Prototyping',
  [
    'builds industrial 3D printers for metal parts',
    'provides additive manufacturing services to aircraft and engine makers',
    'develops metal powders and resins for 3D printing',
    'makes selective laser sintering systems and their build preparation software',
    'develops bioprinting systems for tissue research',
    'runs a network of workshops for 3D printed spare parts and rapid prototyping',
  ],
  '3d-printing',
);

export const NANO = business(
  'Materials, Materials, Technology, Health Care, Industrials',
  'Materials Molecular Particles Instruments Coatings',
  [
    'is a nanotechnology company that develops wear-resistant coatings',
    'produces graphene and carbon nanotubes for batteries',
    'develops nanoparticle carriers for cancer drugs',
    'makes atomic force microscopes for nanoscale measurement',
    'supplies quantum dots and other nanomaterials for displays',
    'builds nanoimprint tools and atomic layer deposition equipment',
    'spins nanofibres for air and water filters',
  ],
  'nanotechnology',
);

export const CAR_SUPPLIERS = business(
  'Consumer Discretionary',
  'Automotive Drive Components',
  [
    'supplies driver assistance systems to car makers',
    'makes digital cockpits and infotainment units',
    'makes radar and parking assist modules for passenger cars',
    'supplies wiring and telematics units for connected vehicles',
  ],
  'smart-cars',
  'auto-supplier',
);

export const CAR_TECHNOLOGY = business(
  'Technology',
  'Sensing Semiconductors Mobility',
  [
    'develops lidar and perception software for autonomous driving',
    'designs V2X chips for connected cars',
    'licenses high-definition maps and navigation software for vehicles',
    'runs over-the-air update services for automotive fleets and connected cars',
  ],
  'smart-cars',
  'technology',
);

export const ORDINARY = [
  business('Financials', 'Bank Assurance Capital', [
    'lends to households and small firms',
    'writes property insurance',
    'manages pension savings',
    'runs a fund of nano-cap stocks',
  ]),
  business('Industrials', 'Engineering Logistics Rail', [
    'makes pumps and valves',
    'runs container terminals',
    'builds trams and signalling',
    'hires out cranes',
  ]),
  business('Health Care', 'Pharma Diagnostics Clinics', [
    'makes generic medicines',
    'runs laboratories',
    'makes hearing aids',
    'operates day clinics',
  ]),
  business('Consumer Staples', 'Foods Brewing Markets', [
    'bakes bread and biscuits',
    'brews beer',
    'runs supermarkets',
    'is a food additive manufacturing group',
  ]),
  business('Utilities', 'Energy Water Grid', [
    'operates wind farms',
    'supplies drinking water',
    'runs a power grid',
    'stores natural gas',
  ]),
  business('Technology', 'Software Networks Systems', [
    'sells payroll software',
    'runs data centres',
    'makes network switches',
    'processes card payments',
  ]),
  business('Materials', 'Cement Paper Chemicals', [
    'makes cement',
    'makes packaging board',
    'refines copper',
    'makes paints and adhesives',
  ]),
];

/** Said of a company whose business is something else: the scorer should not be impressed. */
export const ASIDES = [
  'It also uses 3D printing for its own spare parts.',
  'It also funds university research on nanotechnology.',
  'It also insures connected cars.',
];

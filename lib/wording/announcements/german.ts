import { clockAt, listed } from '../format';
import { NOTATIONS } from '../language';
import { losesLevel, type AnnouncedAction, type AnnouncementFacts, type ExtraordinaryFigures } from './facts';
import type { Phrasebook } from './phrasebook';

const { day: tag, money, number } = NOTATIONS.de;

const counted = (count: number, one: string, many: string): string => `${number(count)} ${count === 1 ? one : many}`;

function opening(facts: AnnouncementFacts): string {
  const index = facts.indexName;
  const committee = `Das Komitee (${facts.committee})`;
  switch (facts.kind) {
    case 'rebalance':
      return `${committee} hat die ordentliche Anpassung des ${index} beschlossen.`;
    case 'action':
      return `Der ${index} wird regelgemäß an die folgenden Kapitalmaßnahmen angepasst.`;
    case 'extraordinary':
      return `${committee} hat eine außerordentliche Anpassung des ${index} beschlossen.`;
    case 'correction':
      return `${committee} hat beschlossen, die folgenden Indexstände zu berichtigen, weil zugrunde liegende Daten korrigiert wurden.`;
    case 'rulebook':
      return `Das Regelwerk des ${index} wird geändert. Begründung: ${facts.rationale}`;
    case 'consultation':
      return `Wir bitten um Stellungnahmen zu einer geplanten Änderung des Regelwerks des ${index}. Begründung: ${facts.rationale}`;
    case 'move':
      return `Ein für den ${index} angekündigter Termin kann nicht eingehalten werden.`;
    case 'disruption':
      return `${committee} hat für den ${index} eine Marktstörung festgestellt.`;
    case 'resumption':
      return `${committee} hat beschlossen, die Berechnung des ${index} wieder aufzunehmen.`;
    case 'termination':
      return facts.byRule
        ? `Der ${index} wurde regelgemäß eingestellt.`
        : `Es wurde beschlossen, den ${index} einzustellen.`;
    case 'revocation':
      return facts.of === 'consultation'
        ? `Eine Änderung des Regelwerks des ${index}, zu der wir um Stellungnahmen gebeten hatten, wird nicht weiterverfolgt.`
        : `Ein für den ${index} angekündigter Beschluss wird zurückgenommen.`;
    case 'notice':
      return '';
  }
}

function extraordinary({ event, day, leaver, newcomer }: ExtraordinaryFigures): string[] {
  const what = {
    remove: `wird ${leaver?.name} aus dem Index entfernt`,
    succeed: `wird ${leaver?.name} durch ${newcomer?.name} ersetzt`,
    relist: `wechselt ${leaver?.name} zur Notierung ${newcomer?.name} (${newcomer?.id})`,
    recompose: 'erhält der Index die folgende Zusammensetzung',
    admit: `wird ${newcomer?.name} aufgenommen; alle Indexmitglieder werden neu gewichtet`,
  }[event];
  const valued =
    leaver?.price === undefined ? [] : [`${leaver.name} wird mit ${money(leaver.currency, leaver.price)} bewertet.`];
  return [`Zum Handelsschluss am ${tag(day)} ${what}.`, ...valued];
}

function statements(facts: AnnouncementFacts): string[] {
  const day = tag(facts.effectiveDay);
  const atOpen = `zum Handelsbeginn am ${day}`;
  switch (facts.kind) {
    case 'rebalance': {
      const { additions, deletions, selectionDay, phasedOver = 1 } = facts;
      const unchanged = additions.length + deletions.length === 0;
      const outcome = unchanged
        ? 'bleibt die Zusammensetzung unverändert'
        : `gibt es ${counted(additions.length, 'Aufnahme', 'Aufnahmen')} und ${counted(deletions.length, 'Streichung', 'Streichungen')}`;
      return [
        `Auf Grundlage der Daten vom ${tag(selectionDay)} ${outcome}.`,
        `Die ${unchanged ? 'neuen Gewichte' : 'Änderungen'} werden ${atOpen} wirksam${phasedOver > 1 ? ` und über ${phasedOver} Berechnungstage schrittweise umgesetzt` : ''}.`,
        ...(facts.steps ? [`Die Schritte erfolgen zum Handelsschluss am ${listed(facts.steps.map(tag), 'und')}.`] : []),
      ];
    }
    case 'action':
      return ['Jede Anpassung wird zum Handelsbeginn am jeweiligen Ex-Tag wirksam.'];
    case 'extraordinary':
      return [...extraordinary(facts), `Die Änderung wird ${atOpen} wirksam.`];
    case 'correction':
      return [
        'Die berichtigten Indexstände ersetzen die veröffentlichten; diese bleiben dokumentiert.',
        ...facts.restatements.flatMap(({ name, backTestedUntil }) =>
          backTestedUntil ? `Die Rückrechnung des ${name} bis zum ${tag(backTestedUntil)} wird neu berechnet.` : [],
        ),
        ...(losesLevel(facts) ? ['Für einen Tag ohne berichtigten Stand entfällt der Indexstand.'] : []),
      ];
    case 'rulebook':
      return [
        `Version ${facts.version} des Regelwerks wird ${atOpen} wirksam. Frühere Indexstände bleiben unverändert.`,
      ];
    case 'consultation':
      return [
        `Stellungnahmen sind bis zum ${tag(facts.until)} möglich. Wird die Änderung genehmigt, gilt sie ${atOpen}.`,
      ];
    case 'move': {
      const [from, to] = [facts.from, facts.to].map(tag);
      if (facts.what === 'end')
        return [`Für den ${from} gibt es keinen Indexstand. Der Index endet mit dem Stand vom ${to}.`];
      const what = facts.what === 'rebalance' ? 'ordentliche' : 'außerordentliche';
      return [
        `Die ${what} Anpassung wird vom Handelsschluss am ${from} auf den Handelsschluss am ${to} verlegt.`,
        `Sie wird ${atOpen} wirksam${facts.until ? `; der letzte Schritt erfolgt am ${tag(facts.until)}` : ''}.`,
      ];
    }
    case 'disruption':
      return [`Ab dem ${day} wird bis auf Weiteres kein Indexstand veröffentlicht.`];
    case 'resumption':
      return [
        ...(facts.tellsDisruption ? [`Seit dem ${tag(facts.from)} lag eine Marktstörung vor.`] : []),
        `Ab dem ${day} werden wieder Indexstände veröffentlicht${facts.lastPrices ? '; wo neue Kurse fehlen, gelten die letzten verfügbaren' : ''}.`,
        ...(facts.from < facts.effectiveDay
          ? [`Für die Tage seit dem ${tag(facts.from)} gibt es keinen Indexstand.`]
          : []),
      ];
    case 'termination':
      return [`Der letzte Indexstand ist der vom ${day}. Die Historie bleibt verfügbar.`];
    case 'revocation':
      if (facts.of === 'rulebook')
        return [`Die Änderung des Regelwerks tritt am ${day} nicht in Kraft. Das Regelwerk bleibt unverändert.`];
      if (facts.of === 'termination') return [`Der Index endet nicht am ${day}. Er wird weiter berechnet.`];
      return [
        facts.of === 'consultation'
          ? 'Die Konsultation ist beendet; das Regelwerk bleibt unverändert.'
          : 'Das Angekündigte findet nicht statt.',
        `Nicht mehr gültig ist: „${facts.stated.de}“`,
      ];
    case 'notice':
      return [];
  }
}

function terms({ action, currency, other }: AnnouncedAction): string {
  const amount = (value: string | undefined, unit = action.currency ?? currency): string => money(unit, value ?? 0);
  const [given, held = '1'] = (action.ratio ?? '0').split(':').map((part) => number(part));
  const shares = `${given} ${given === '1' ? 'Aktie' : 'Aktien'}`;
  const fresh = shares.replace(' ', ' neue ');
  const forEvery = `für je ${held} gehaltene`;
  const name = other?.name ?? action.other_id;
  switch (action.type) {
    case 'cash_dividend':
    case 'special_dividend':
      return `${amount(action.amount)} je Aktie${action.tax === undefined ? '' : `, Quellensteuer ${number(action.tax)}\u00a0%`}`;
    case 'distribution_in_kind':
      return `${shares} von ${name} ${forEvery}`;
    case 'spin_off':
      return `${shares} von ${name} ${forEvery}${action.price ? `, erwarteter Kurs ${amount(action.price, action.currency ?? other?.currency)}` : ''}`;
    case 'rights_issue':
      return `${fresh} ${forEvery}, zu ${amount(action.price)}${action.amount ? `, Dividendennachteil ${amount(action.amount)}` : ''}`;
    case 'repurchase':
      return `Rückkauf von ${shares} ${forEvery}, zu ${amount(action.price)}`;
    case 'stock_distribution':
      return `${fresh} ${forEvery}`;
    case 'split':
      return `${shares} anstelle von je ${held}`;
    case 'insolvency_end':
      return 'Das Unternehmen ist wieder zahlungsfähig';
    case 'takeover_bid':
    case 'merger':
    case 'takeover':
    case 'delisting':
    case 'nationalisation':
    case 'insolvency': {
      const offer = [
        action.amount && `${amount(action.amount)} je Aktie`,
        action.ratio && name && `${shares} von ${name} ${forEvery}`,
      ]
        .filter(Boolean)
        .join(' zuzüglich ');
      if (!action.price) return offer || 'Zum Marktpreis';
      return offer
        ? `${offer}, insgesamt bewertet mit ${amount(action.price)} je Aktie`
        : `${amount(action.price)} je Aktie`;
    }
  }
}

export const GERMAN: Phrasebook = {
  kinds: {
    rebalance: 'Ordentliche Anpassung',
    action: 'Kapitalmaßnahme',
    extraordinary: 'Außerordentliche Anpassung',
    correction: 'Korrektur',
    rulebook: 'Regelwerksänderung',
    consultation: 'Konsultation',
    move: 'Terminänderung',
    disruption: 'Marktstörung',
    resumption: 'Wiederaufnahme',
    termination: 'Einstellung',
    revocation: 'Widerruf',
    notice: 'Mitteilung',
  },
  actions: {
    cash_dividend: 'Bardividende',
    special_dividend: 'Sonderdividende',
    distribution_in_kind: 'Sachausschüttung',
    spin_off: 'Abspaltung',
    rights_issue: 'Bezugsrechtsemission',
    repurchase: 'Aktienrückkauf',
    stock_distribution: 'Gratisaktien',
    split: 'Aktiensplit',
    merger: 'Fusion',
    takeover: 'Übernahme',
    delisting: 'Delisting',
    nationalisation: 'Verstaatlichung',
    insolvency: 'Insolvenz',
    takeover_bid: 'Übernahmeangebot',
    insolvency_end: 'Ende der Insolvenz',
  },
  words: {
    all: 'Alle Mitteilungen',
    erratum: 'Berichtigung',
    effective: 'Wirksam zum',
    allIndices: 'Alle Indizes',
    additions: 'Aufnahmen',
    deletions: 'Streichungen',
    composition: 'Neue Zusammensetzung',
    company: 'Unternehmen',
    ticker: 'Kürzel',
    targetWeight: 'Zielgewicht',
    exDate: 'Ex-Tag',
    action: 'Maßnahme',
    terms: 'Konditionen',
    cancelled: 'Storniert',
    weights: 'Gewichte',
    before: 'Vorher',
    after: 'Nachher',
    date: 'Datum',
    variant: 'Variante',
    published: 'Veröffentlicht',
    corrected: 'Berichtigt',
    basisPoints: 'Abweichung, Basispunkte',
    changes: 'Änderungen am Regelwerk',
    field: 'Feld',
    supersedes: 'Diese Berichtigung ersetzt eine frühere Mitteilung',
    superseded: 'Eine Berichtigung ersetzt diese Mitteilung',
    revoked: 'Diese Mitteilung ist widerrufen',
    changed: 'Eine spätere Mitteilung ändert diese',
    overtakes: 'Dies ändert eine frühere Mitteilung',
    supersededMark: 'Ersetzt',
    revokedMark: 'Widerrufen',
    changedMark: 'Inzwischen geändert',
    rule: 'Regel',
    demo: 'Demo: Unternehmen und Zahlen sind erfunden.',
    noRoundedChange: 'Kein gerundeter Indexstand ändert sich, wohl aber die Stückzahlen oder der Divisor.',
  },
  opening,
  statements,
  terms,
  treatments: {
    leaves: 'Die Aktie scheidet zum Handelsbeginn aus; ihr Wert geht auf die übrigen über.',
    frozen: 'Die Aktie bleibt bis zur nächsten Anpassung mit diesem Kurs im Index.',
    'frozen-at-market':
      'Die Aktie bleibt bis zur nächsten Anpassung mit ihrem Marktpreis des Ex-Tags im Index, unabhängig vom Angebot.',
    insolvent:
      'Die Aktie bleibt bis zur nächsten Anpassung mit ihrem Marktpreis im Index; an Tagen ohne Kurs zählt sie mit 0.',
    solvent: 'Die Aktie zählt wieder mit ihrem Marktpreis und kann ausgewählt werden.',
    none: 'Nach dem Regelwerk ändert ein Angebot nichts am Index.',
  },
  changeOnPricesOf: (day) =>
    `Ohne und mit der Änderung, nach allen bis dahin beschlossenen Maßnahmen, zu den Kursen vom ${tag(day)}`,
  indicativeAt: (day) => `Indikativ, zum Handelsschluss am ${tag(day)}`,
  disclaimer: ({ title, owner }) =>
    `Nicht offiziell. Dies sind unsere eigenen Indexstände nach unserem Verständnis von „${title}“. Wir sind nicht mit ${owner} verbunden.`,
  publishedOn(moment, timeZone) {
    const { day, time, zone } = clockAt(moment, timeZone);
    return `Veröffentlicht am ${tag(day)}, ${time} Uhr ${zone}`;
  },
  chain: (entry) => `Letztes Glied der Prüfkette bei Veröffentlichung, Eintrag ${number(entry)}`,
  page: (page, of) => `Seite ${page} von ${of}`,
};

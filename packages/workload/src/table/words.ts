// Every word that the reader knows. Headers are looked up without case, accents, spaces, punctuation, units, or
// particles such as "de", and with "io" for I/O in any language. A space separates spellings.

export type Single = 'name' | 'arrival' | 'priority' | 'nice' | 'tickets' | 'queue' | 'period' | 'deadline';
/** `due` is an absolute deadline. `phase` is the arrival in a task set, and means something else in any other table. */
export type Role = Single | 'burst' | 'io' | 'due' | 'phase';

/** All groups but the first hold patterns. */
export const HEADERS = {
  plain: {
    name:
      'name processname jobname threadname taskname process job thread task processes jobs proc processid jobid ' +
      'threadid taskid pid tid processno processnumber jobno pno id',
    arrival:
      'arrival arrivaltime at arrive arrives arrivesat arrivalat arr arrtime timeofarrival releasetime submittime ' +
      'submissiontime',
    burst:
      'burst bursttime bt cputime cpu cpuburst cpubursttime burstlength duration length runtime runningtime ' +
      'servicetime service executiontime exectime executetime processingtime',
    priority: 'priority prio pri pr prioritylevel prioritynumber priorityvalue',
    nice: 'nice niceness nicevalue',
    tickets: 'tickets ticket lotterytickets',
  },
  /** A table may use these for something else, so they count only above figures. */
  loose: {
    arrival:
      'arriv(ed|ing|al)(at|time|tick|instant)? (time)?(arrived|submitted) submit (entry|creation|ready)time release(d|date)?(at)?',
    burst:
      '(total|required|estimated|expected|worstcase)?(wcet?|time(required|needed)|(cpu|burst|cpuburst|run|exec|execution|' +
      'service|compute|computation|processing)(time|cycles?|duration|length|units)?(required|needed|requirement|demand)?)',
    io:
      '(total)?io(bursts?|bt|t|wait|waiting|block|blocking|service|operation|delay|latency)?' +
      '(time|duration|dur|length|len)?(required|needed)? (burst|wait)?(time|duration|length)?(for|of|on)?io',
    priority: '(initial|base|static)?priority(no|num)?',
    queue: '(ready)?queue(no|num|number|level|id)?',
    period: '(time)?period(time|length|icity)? min(imum)?interarrival(time)?',
    deadline: '(abs|absolute|rel|relative)?deadline(time|abs|absolute|rel|relative)?',
    due: '(end|ending|completion|finish|finishing)deadline due(time|date|at|by)?',
    phase: 'phase phasing offset firstrelease',
  },
  /** Spanish, Portuguese, French and German, in that order. */
  foreign: {
    name:
      'procesos? nombre(proceso)? tareas? trabajos? hilo processos? nome tarefas? processus nom taches? travail ' +
      'prozess(e|name|id|nr)? auftrag aufgabe',
    arrival:
      '(t|tiempo|instante|momento|hora)?(llegada|arribo|ingreso|entrada) ' +
      '(t|tempo|instante|momento|hora)?(chegada|entrada|ingresso|criacao|submissao) ' +
      '(t|temps|date|instant|heure)?(arrivee|soumission|reveil|activation) ' +
      'ankunfts?(zeit|zeitpunkt)? (bereit|eintritts)(zeit|zeitpunkt)',
    burst:
      '(t|tiempo|duracion|ciclos)?(rafagas?(cpu)?|(uso)?cpu|ejecucion|servicio|computo|procesamiento) duracion ' +
      '(t|tempo|duracao)?((surto|rajada|pico)(cpu)?|cpu|ucp|burst|execucao|servico|processamento|computacao) duracao ' +
      '(temps|duree)(execution|cpu|calcul|traitement|service|cycle)(estimee?)? duree(estimee)? rafale(cpu)? capacite ' +
      '(rechen|bedien|lauf|ausfue?hrungs|bearbeitungs|cpu|burst)(zeit|dauer) dauer',
    io: '(t|tiempo|duracion|rafagas?)io (tempo|duracao|surto|rajada)io (temps|duree)io (io|ea)(zeit|dauer)',
    priority: 'prioridad prioridade priorite prioritae?t',
    queue: 'cola fila fileattente warteschlange',
    period: 'periodo periode perioden(dauer|lae?nge)',
    deadline:
      '(plazo|prazo)(relativo|absoluto|entrega)? (fecha|tiempo|tempo|data|date)limite echeance(relative|absolue)? (relative|absolute)?frist',
  },
  /** Those of real-time courses. */
  symbols: { name: 'τi?', burst: 'ci?', period: 'ti?', deadline: 'di?', phase: '(φ|phi)i? oi', queue: 'q' },
} satisfies Record<string, Partial<Record<Role, string>>>;

export const IO_WORDS =
  /\bi\/0|\be[/-][sa](?![a-z])|input\W?output|entr(ada|ee)s?\W+(salida|saida|sortie)s?|ein\W+ausgabe/;
export const PARTICLES = 'in en em de del da do du d la l der des'.split(' ');
export const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];

/** From the lowest to the highest. */
export const PRIORITY_WORDS = [
  /^(lowest|very low)$/i,
  /^(low|baj[ao]|baix[ao]|basse|faible|niedrig)$/i,
  /^(medium|normale?|med|mid|m[eé]di[ao]|moyenne|mittel)$/i,
  /^(high|alt[ao]|haute|[eé]lev[eé]e|hoch)$/i,
  /^(highest|very high)$/i,
];

/** In nanoseconds. A tick has no length of its own. */
export const UNITS = [
  { name: 'ns', size: 1, words: /^(ns|nsecs?|nanose[ckg]\w+)$/ },
  { name: 'µs', size: 1e3, words: /^([uμ]s|[uμ]secs?|mi[ck]rose[ckg]\w+)$/ },
  { name: 'ms', size: 1e6, words: /^(ms|mse[cg]s?|mill?ise[ckg]\w+|milissegundos?)$/ },
  { name: 's', size: 1e9, words: /^(s|se[ckg]s?|seconde?s?|segundos?|sekunden?)$/ },
  { name: 'min', size: 6e10, words: /^(mins?|minut[eo][sn]?)$/ },
  { name: 'h', size: 36e11, words: /^(h|hrs?|hours?|horas|heures|stunden?)$/ },
  { name: 'tick', size: NaN, words: /^ticks?$/ },
];

/** The labels of rows that are no jobs. A `short` one could also be a job's name, so the rest of its row must tell. */
export const ROW_LABELS = {
  summary:
    '(?:grand |sub-?)?total(?:s|es)?|totaux|sum|[Σ∑Ø]|average|avg|mean|suma|soma|somme|summe|(?:ins)?gesamt|promedio|média|' +
    'moyenne|durchschnitt|mittelwert|utili[sz]ation|hyper-?period|lcm',
  short: 'q|u|cs|all',
  quantum: '(?:rr )?(?:time[ _-]?|zeit)?(?:quantum|slice)(?: time| size)?|t\\.?q\\.?|q|cuanto|zeitscheibe',
  switchCost:
    'context[ _-]?switch\\w*|switch(?:ing)?[ _]?(?:cost|time|overhead)|dispatch(?:er|ing)? (?:latency|time|overhead)|overhead$|' +
    '(?:cambio|troca|changement|commutation) de context[eo]|kontextwechsel\\w*',
};

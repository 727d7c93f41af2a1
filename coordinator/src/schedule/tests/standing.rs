//! Campaigns, workers that differ, and what onlookers are told.

use super::*;

#[test]
fn runs_are_served_in_the_order_submitted_and_a_paused_one_keeps_its_place() {
    let (mut schedule, a) = (schedule(&[], 1), worker("a", 1));
    assert!(!schedule.is_finished());
    let [first, second] = [22, 20].map(knight);
    let mut next = |orders: Vec<Order>| {
        orders.into_iter().for_each(|order| schedule.obey(order));
        let held = schedule.take(&a, 0);
        held.first().map(|job| job.run.parse::<Fingerprint>().unwrap())
    };
    let [submit, pause, resume, cancel]: [&dyn Fn(Run) -> Order; 4] = [
        &|run| Order::Submit(vec![asked(run)]),
        &|run| Order::Steer(Steer::Pause, Some(run.fingerprint())),
        &|run| Order::Steer(Steer::Resume, Some(run.fingerprint())),
        &|run| Order::Steer(Steer::Cancel, Some(run.fingerprint())),
    ];
    assert_eq!(next(vec![submit(first), submit(second), submit(first)]), Some(first.fingerprint()));
    assert_eq!(next(vec![pause(first), submit(first)]), Some(second.fingerprint()));
    assert_eq!(next(vec![resume(first)]), Some(first.fingerprint()));
    assert_eq!(next(vec![cancel(first), submit(first)]), Some(second.fingerprint()));
    assert_eq!(next(vec![Order::Steer(Steer::Cancel, None), Order::Steer(Steer::Resume, None)]), None);
    assert!(schedule.is_finished() && !schedule.status(at(0)).complete);
    assert_eq!(Campaign::decode(schedule.campaign.encode().as_bytes()), Ok(schedule.campaign));
}

#[test]
fn pausing_stops_the_running_jobs_and_still_takes_their_results() {
    let (mut schedule, a) = (schedule(&[20], 1), worker("a", 1));
    let held = schedule.take(&a, 0);
    schedule.obey(Order::Steer(Steer::Pause, None));
    assert_eq!(schedule.beat(&a, &held, 1), held);
    schedule.finish(&a, &held[0], 0);
    let run = schedule.first_run();
    assert_eq!((run.state.as_str(), run.done, run.seconds_left, schedule.is_finished()), ("paused", 1, None, false));
}

#[test]
fn a_worker_gets_only_the_jobs_that_fit_and_status_names_what_is_missing() {
    let mut schedule = schedule(&[22], 1);
    let dossier = Dossier::new(knight(22));
    let largest = dossier.plan.iter().map(|planned| dossier.run.bytes(planned)).max().unwrap();
    let stranger =
        v1::Worker { plans: vec![v1::Plan { method: "algorithm2".into(), version: 2 }], ..worker("later", 1) };
    assert_eq!(schedule.take(&stranger, 0), []);
    assert!(schedule.first_run().needs.contains("plan 1 of algorithm2"));
    let small = v1::Worker { memory: largest - 1, threads: 64, ..worker("small", 2) };
    let claimed = schedule.claim(&v1::ClaimRequest { worker: Some(small.clone()), idle_threads: 64 }, at(0)).unwrap();
    assert!(!claimed.jobs.is_empty() && claimed.bytes.iter().sum::<u64>() < largest);
    claimed.jobs.iter().for_each(|job| schedule.finish(&small, job, 0));
    schedule.finish_all(&small, 0);
    assert!(schedule.status(at(0)).waiting_for_worker && schedule.first_run().needs.contains("MB of memory"));
    schedule.finish_all(&v1::Worker { memory: largest, ..worker("large", 3) }, 0);
    assert!(schedule.is_right(&knight(22)));
}

#[test]
fn a_download_that_a_dispute_overtakes_ends_with_the_dispute() {
    let (mut schedule, mut cursor) = (schedule(&[12], 1), LedgerCursor::default());
    schedule.finish_all(&worker("a", 1), 0);
    let mut text = schedule.evidence.page(&mut cursor).unwrap();
    let first = text.len();
    schedule.finish(&worker("b", 1), &schedule.job(0), 1);
    text.extend(std::iter::from_fn(|| schedule.evidence.page(&mut cursor)));
    let downloaded: Ledger = text.lines().map(|line| Line::decode(line.as_bytes()).unwrap()).collect();
    assert!(first < 70_000 && downloaded.len() == schedule.ledger().len());
    assert!(matches!(downloaded.verify().unwrap_err()[..], [Fault::Conflict(..)]));
}

/// Two threads at half a core each, on jobs that take `slowness` times their price.
#[test]
fn the_time_left_is_within_a_factor_of_two_from_a_tenth_on() {
    for slowness in [0.05, 1.0, 30.0] {
        let (mut schedule, a) = (schedule(&[16], 1), v1::Worker { threads: 2, ..worker("a", 1) });
        let micros = |schedule: &Schedule, job: &v1::Job| {
            slowness * schedule.task(schedule.evidence.find(job.try_into().unwrap()).unwrap()).micros as f64
        };
        let whole: f64 = schedule.evidence.jobs_of(0).map(|id| micros(&schedule, &schedule.job(id.job))).sum();
        let (step, mut held, mut forecasts, mut now) =
            (whole / 400.0, Vec::<(v1::Job, f64)>::new(), Vec::new(), Duration::ZERO);
        while !schedule.is_finished() {
            if held.len() < 2 {
                let claimed =
                    schedule.claim(&v1::ClaimRequest { worker: Some(a.clone()), idle_threads: 1 }, now).unwrap();
                held.extend(claimed.jobs.into_iter().map(|job| (job.clone(), micros(&schedule, &job))));
            }
            now += Duration::from_secs_f64(step / 1e6);
            held.iter_mut().take(2).for_each(|job| job.1 -= step / 2.0);
            for (job, _) in held.extract_if(.., |job| job.1 <= 0.0).collect::<Vec<_>>() {
                let ended = v1::JobResult { cpu_micros: micros(&schedule, &job).ceil() as u64, ..result(&job, 0) };
                schedule.receive(&a, vec![ended], now).into_iter().for_each(|pending| schedule.count(pending));
            }
            let names: Vec<v1::Job> = held.iter().map(|job| job.0.clone()).collect();
            schedule.heartbeat(&v1::HeartbeatRequest { worker: Some(a.clone()), held: names }, now).unwrap();
            schedule.tick(now);
            forecasts.push(schedule.status(now).seconds_left);
        }
        // Here a job takes at least one step, which draws out the small jobs at the end.
        for (turn, forecast) in forecasts.iter().enumerate().take(300).skip(40) {
            let ratio = forecast.unwrap() / ((400 - turn) as f64 * step / 1e6);
            assert!((0.5..2.0).contains(&ratio), "{slowness}, step {turn}: {ratio}");
        }
    }
}

#[test]
fn the_ledger_of_one_run_has_the_runs_that_contradict_it_and_no_others() {
    let runs = [knight(6), knight(4), one_column()];
    let agenda = Agenda { voice: Voice::Faults, ..Agenda::onlooker() };
    let mut schedule =
        Schedule::new(Evidence::new(runs.map(Line::Run), 1), Campaign::default(), agenda, Policy::default());
    let plans = vec![v1::Plan { method: "algorithm2".into(), version: 1 }];
    let worker = v1::Worker { plans, ..worker("a", 1) };
    schedule.finish(&worker, &schedule.evidence.name(JobId { run: 2, job: 0 }).into(), 1);
    schedule.finish_all(&worker, 0);
    let download = |run: Run| -> Ledger {
        let mut cursor = LedgerCursor::of(Some([run.fingerprint()].into()));
        let text: String = std::iter::from_fn(|| schedule.evidence.page(&mut cursor)).collect();
        text.lines().map(|line| Line::decode(line.as_bytes()).unwrap()).collect()
    };
    assert_eq!(download(knight(6)).verify().unwrap().len(), 1);
    assert!(matches!(download(knight(4)).verify().unwrap_err()[..], [Fault::Disagreement(_)]));
}

#[test]
fn a_submission_is_refused_if_its_results_would_not_fit_in_memory() {
    let jobs = knight(12).plan().len() as u64;
    for (replicas, fits) in [(1, true), (2, false)] {
        let mut schedule = schedule(&[], replicas);
        schedule.policy.memory = Some(2000 * jobs);
        let planned = schedule.propose(&Order::Submit(vec![asked(knight(12))])).unwrap().plan();
        assert_eq!(planned.err().map(|status| status.message().contains("memory")), (!fits).then_some(true));
    }
}

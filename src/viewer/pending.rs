pub(super) mod verify {
    use crate::scenario::Scenario;
    #[allow(dead_code)]
    pub(crate) enum Answer {
        Holds,
        Fails,
        Bounded,
    }
    #[derive(Default)]
    pub(crate) struct Request {}
    #[derive(Default)]
    pub(crate) struct Watch {}
    impl Watch {
        pub(crate) fn cancel(&self) {}
        pub(crate) fn states(&self) -> usize {
            0
        }
    }
    pub(crate) struct Finding {
        pub verdict: Answer,
        pub scope: String,
        pub counterexample: Option<Counterexample>,
    }
    pub(crate) struct Counterexample {
        pub headline: String,
        pub story: Vec<String>,
        pub scenario: Scenario,
    }
    pub(crate) fn search(_: &Scenario, _: &crate::Catalogue, _: &Request, _: &Watch) -> crate::Result<Finding> {
        Err(crate::Error::new("the verifier is not built yet"))
    }
}

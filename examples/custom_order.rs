//! Steps through one problem under two orders of our own, and prints how the formula grows.
//! Run with `cargo run --example custom_order`.

use offroot::{Eliminator, Error, Formula};

/// The variable that went first.
fn trace(title: &str, eliminator: &Eliminator, problem: &Formula) -> Result<String, Error> {
    println!("{title}");
    let steps = eliminator.steps(problem).collect::<Result<Vec<_>, _>>()?;
    for step in &steps {
        println!("  {:<6} {:>3} atoms", step.variables.join(" "), step.formula.atoms());
    }
    assert!(steps.last().is_some_and(|last| last.formula.is_quantifier_free()));
    Ok(steps.into_iter().flat_map(|step| step.variables).next().unwrap_or_default())
}

fn main() -> Result<(), Error> {
    let problem: Formula = "exists x y. x^2 + y < a and x + y > b".parse()?;
    let general = Eliminator::new().strategy("general")?;

    let lowest = general.clone().order_by(|x| [x.degree as f64, x.atoms as f64]);
    assert_eq!(trace("lowest degree first", &lowest, &problem)?, "y");

    let highest = general.order_by(|x| [-(x.degree as f64)]);
    assert_eq!(trace("highest degree first", &highest, &problem)?, "x");

    println!("{}", lowest.eliminate(&problem)?);
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}

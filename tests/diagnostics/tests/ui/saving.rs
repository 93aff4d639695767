use chr_runtime::chr;

chr! {
    #[serde]
    program WithoutTheFeature;
    constraint item(price: u32);
}

fn main() {}
